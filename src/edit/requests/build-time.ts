// `edit --hook`: code that finds a host's own rules while the host builds, and changes them there.
import type { Selector } from '../../rules/select.js';
import { endingOf } from '../../rules/subject.js';
import { accessOf, spreadOver } from '../chain/spell.js';
import { code, type Code, expression, type Fields, nest, type NewValue } from '../code.js';
import { joined, template } from '../structure.js';
import { actsOnUseItems, type EditRequest } from './request.js';

/** A function that the change calls. One that the hook already declares is used again. */
export interface Helper {
  name: string;
  declaration: Code;
}

const raw = (text: string): Code => template([text], []);
const pascalCase = (text: string): string =>
  (text.match(/[a-z\d]+/gi) ?? []).map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');

/** `config` names the hook's config. TypeScript needs its parameters annotated. */
export function buildTimeCode(
  request: EditRequest,
  selector: Selector,
  config: string,
  isTyped: boolean,
): { helpers: Helper[]; change: Code } {
  const [any, list] = isTyped ? [': any', ': any[]'] : ['', ''];
  const asList = isTyped ? '([] as any[])' : '[]';
  const helpers: Helper[] = [];
  const helper = (name: string, body: NewValue): string => (
    helpers.push({ name, declaration: code`const ${raw(name)} = ${body}` }),
    name
  );
  const { file, loader, enforce } = selector;
  const onUses = actsOnUseItems(request.operation);
  if (file === undefined && loader === undefined && enforce === undefined)
    return { helpers, change: deletion(config, request.keys) };

  helper(
    'ruleLists',
    raw(`(rules${list} = [])${list} =>\n  [rules, ...rules.flatMap((rule) => ruleLists(rule?.oneOf || rule?.rules))]`),
  );
  const tests: string[] = [];
  let top = `${config}.module.rules`;
  if (file !== undefined) {
    const sample = endingOf(file) ? `file${file}` : file;
    const matches = code`${raw(`${asList}.concat(rule?.test)`)}.some((test) => test instanceof RegExp && test.test(${sample.replace(/[?#].*/, '')}))`;
    const isFor = helper(`isFor${pascalCase(file)}`, code`${raw(`(rule${any}) =>`)} ${matches}`);
    // The rule with the loader may leave its `test` to its parent.
    if (loader !== undefined && onUses) top += `.filter((rule${any}) => !rule?.test || ${isFor}(rule))`;
    tests.push(loader !== undefined && onUses ? `(!rule?.test || ${isFor}(rule))` : `${isFor}(rule)`);
  }
  if (onUses || loader !== undefined) {
    const items = `${asList}.concat(rule?.loader ? { loader: rule.loader, options: rule.options } : rule?.use || [])`;
    helper(
      'usesOf',
      raw(`(rule${any}) =>\n  ${items}\n    .map((use) => (typeof use === 'string' ? { loader: use } : use))`),
    );
  }
  const isLoader =
    loader &&
    helper(`is${pascalCase(loader)}`, code`${raw(`(use${any}) =>`)} ${loaderPattern(loader)}.test(use?.loader)`);
  if (isLoader) tests.push(`usesOf(rule).some(${isLoader})`);
  if (enforce) tests.push(enforce === 'normal' ? '!rule?.enforce' : `rule?.enforce === '${enforce}'`);
  const [only] = tests.length === 1 ? (/^\w+(?=\(rule\)$)/.exec(tests[0] ?? '') ?? []) : [];
  const test = only ?? `(rule${any}) => ${tests.join(' && ')}`;

  const value = expression(request.code?.text ?? 'undefined');
  const onList = listChange(request, value);
  if (onList) {
    const matches = `rules.filter(${test})${request.operation === 'insert-rule' ? '.slice(0, 1)' : ''}`;
    return { helpers, change: loop(`rules of ruleLists(${top})`, loop(`rule of ${matches}`, onList), '') };
  }
  const body = onUses ? useChange(request, value, isLoader ?? '') : ruleChange(request, value);
  return { helpers, change: loop(`rule of ruleLists(${top}).flat().filter(${test})`, body) };
}

const loop = (head: string, body: NewValue, end = ';'): Code =>
  template([`for (const ${head}) {\n  `, `${end}\n}`], [body]);

/** A host names a loader by its package, or by a path through that package's folder. */
function loaderPattern(loader: string): RegExp {
  const name = loader.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replaceAll('/', '[\\\\/]');
  return new RegExp(`(^|[\\\\/])${name}([\\\\/?.]|$)`);
}

function listChange({ operation, side }: EditRequest, value: NewValue): Code | undefined {
  if (operation === 'delete-rule') return code`rules.splice(rules.indexOf(rule), 1)`;
  if (operation === 'replace-rule') return code`rules[rules.indexOf(rule)] = ${value}`;
  if (operation === 'split-rule') return code`rules[rules.indexOf(rule)] = ${{ oneOf: [value, raw('rule')] }}`;
  if (operation !== 'insert-rule') return undefined;
  return code`rules.splice(rules.indexOf(rule)${raw(side === 'after' ? ' + 1' : '')}, 0, ${value})`;
}

const deletion = (owner: string, keys: string[]): Code =>
  code`delete ${expression(owner + keys.map((key, at) => (at === 0 ? accessOf(key) : accessOf(key).replace(/^\.?/, '?.'))).join(''))}`;

function ruleChange({ operation, keys }: EditRequest, value: NewValue): Code {
  if (operation === 'unset') return deletion('rule', keys);
  const [key = '', ...rest] = keys;
  const target = `rule${accessOf(key)}`;
  return code`${expression(target)} = ${rest.length > 0 ? spreadOver(target, nest(rest, value) as Fields, rest.length) : value}`;
}

function useChange({ operation, keys, side }: EditRequest, value: NewValue, isLoader: string): Code {
  const use = raw('use');
  const withOption = (given: NewValue): Code =>
    spreadOver('use', nest(['options', ...keys], given) as Fields, keys.length + 1, true);
  const changed: Partial<Record<EditRequest['operation'], () => NewValue>> = {
    'insert-use': () => joined(side === 'before' ? [value, use] : [use, value], ', ', '[', ']'),
    'replace-use': () => value,
    'set-option': () => withOption(value),
    'unset-option': () => withOption(raw('undefined')),
  };
  const result = changed[operation]?.() ?? [];
  const each = code`${raw(isLoader)}(use) ? ${result} : use`;
  return template(
    ['rule.use = usesOf(rule).flatMap((use) =>\n  ', ');\nrule.loader = rule.options = undefined'],
    [each],
  );
}
