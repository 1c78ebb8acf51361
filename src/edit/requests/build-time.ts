// `edit --hook`: code that finds a host's own rules while the host builds, and changes them there.
// It has no `?.`, which the module loaders of some older hosts reject.
import type { Selector } from '../../rules/select.js';
import { endingOf } from '../../rules/subject.js';
import { accessOf, spreadOver } from '../chain/spell.js';
import { code, type Code, expression, type Fields, nest, type NewValue } from '../code.js';
import { joined, template } from '../structure.js';
import type { EditRequest } from './request.js';

/** A function that the change calls. One that the hook already declares is used again. */
export interface Helper {
  name: string;
  declaration: Code;
}

export const RULES_IN = 'rulesIn';

const raw = (text: string): Code => template([text], []);
const pascalCase = (text: string): string =>
  (text.match(/[a-z\d]+/gi) ?? []).map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');

/** `config` names the hook's config. TypeScript needs its parameters annotated. */
export function buildTimeCode(
  request: EditRequest,
  { file, loader, enforce }: Selector,
  config: string,
  isTyped: boolean,
): { helpers: Helper[]; change: Code } {
  const helpers: Helper[] = [];
  if (file === undefined && loader === undefined && enforce === undefined)
    return { helpers, change: deletion(config, request.keys) };

  const [any, anyList] = isTyped ? [': any', ': any[]'] : ['', ''];
  const helper = (name: string, parameters: string, body: NewValue, lead = '\n  '): string => {
    helpers.push({ name, declaration: template([`const ${name} = ${parameters} =>${lead}`, ''], [body]) });
    return name;
  };
  const nested = `${RULES_IN}(rule.oneOf || rule.rules)`;
  helper(
    RULES_IN,
    `(list${anyList} = [])${anyList}`,
    raw(`list.filter(Boolean).flatMap((rule) => [{ rule, list }, ...${nested}])`),
  );
  const onUses = request.selects === 'use items';
  const skips: string[] = [];
  let top = `${config}.module.rules`;
  if (file !== undefined) {
    const sample = (endingOf(file) ? `file${file}` : file).replace(/[?#].*/, '');
    const matches = code`[rule.test].flat().some((test) => test instanceof RegExp && test.test(${sample}))`;
    const isFor = helper(`isFor${pascalCase(file)}`, `(rule${any})`, matches);
    // The rule with the loader may leave its `test` to its parent.
    if (onUses) top += `.filter((rule${any}) => rule && (!rule.test || ${isFor}(rule)))`;
    skips.push(onUses ? `rule.test && !${isFor}(rule)` : `!${isFor}(rule)`);
  }
  let isLoader = '';
  if (loader !== undefined) {
    const items = '[rule.loader ? { loader: rule.loader, options: rule.options } : rule.use].flat()';
    const asObjects = ".filter(Boolean).map((use) => (typeof use === 'string' ? { loader: use } : use))";
    helper('usesOf', `(rule${any})`, raw(`${items}\n  ${asObjects}`));
    isLoader = helper(`is${pascalCase(loader)}`, `(use${any})`, code`${loaderPattern(loader)}.test(use.loader)`, ' ');
    skips.push(`!usesOf(rule).some(${isLoader})`);
  }
  // A file's own rule is meant, and not a linter's or a source map loader's that matches it too.
  const stage = enforce ?? (loader === undefined ? 'normal' : undefined);
  if (stage) skips.push(stage === 'normal' ? 'rule.enforce' : `rule.enforce !== '${stage}'`);

  const value = expression(request.code?.text ?? 'undefined');
  const onList = listChange(request, value);
  const body = onList ?? (onUses ? useChange(request, value, isLoader) : ruleChange(request, value));
  const skip = skips.map((test) => (skips.length > 1 && test.includes('&&') ? `(${test})` : test)).join(' || ');
  const head = `for (const { rule${onList ? ', list' : ''} } of ${RULES_IN}(${top})) {\n  if (${skip}) continue;\n  `;
  return { helpers, change: template([head, ';\n}'], [body]) };
}

/** A host names a loader by its package, or by a path through that package's folder. */
function loaderPattern(loader: string): RegExp {
  const name = loader.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replaceAll('/', '[\\\\/]');
  return new RegExp(`(^|[\\\\/])${name}([\\\\/?.]|$)`);
}

function listChange({ operation, side }: EditRequest, value: NewValue): Code | undefined {
  if (operation === 'delete-rule') return code`list.splice(list.indexOf(rule), 1)`;
  if (operation === 'replace-rule') return code`list[list.indexOf(rule)] = ${value}`;
  if (operation === 'split-rule') return code`list[list.indexOf(rule)] = ${{ oneOf: [value, raw('rule')] }}`;
  if (operation !== 'insert-rule') return undefined;
  return template([`list.splice(list.indexOf(rule)${side === 'after' ? ' + 1' : ''}, 0, `, ');\nbreak'], [value]);
}

function deletion(owner: string, keys: string[]): Code {
  const holder = keys.slice(0, -1).reduce((outer, key) => `(${outer}${accessOf(key)} || {})`, owner);
  return code`delete ${expression(holder + accessOf(keys.at(-1) ?? ''))}`;
}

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
  const each = (method: string, result: NewValue): Code =>
    template([`${method}((use) =>\n  ${isLoader}(use) ? `, ' : use)'], [result]);
  const changes: Partial<Record<EditRequest['operation'], () => Code>> = {
    'insert-use': () => each('flatMap', joined(side === 'before' ? [value, use] : [use, value], ', ', '[', ']')),
    'replace-use': () => each('map', value),
    'set-option': () => each('map', withOption(value)),
    'unset-option': () => each('map', withOption(raw('undefined'))),
  };
  const change = changes[operation]?.() ?? raw(`filter((use) => !${isLoader}(use))`);
  return template(['rule.use = usesOf(rule).', ';\nrule.loader = rule.options = undefined'], [change]);
}
