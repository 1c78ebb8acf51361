// Changes to a config that a host makes. They are written as statements that keep the host's own values.
import { hostNamed } from '../evaluate/hosts/table.js';
import type { Origin } from '../source/source-file.js';
import { ancestorsOf, encloses, isFunction } from '../source/syntax.js';
import { formsAt, isEsModule, objectsIn, writesOf } from '../values/entries.js';
import type { Hook, Supplied } from '../values/hook.js';
import type { Entry } from '../values/value.js';
import { accessOf, spreadOver } from './chain/spell.js';
import { code, type Code, copyOf, expression, type Fields, isFields, nest, type NewValue } from './code.js';
import { literalOf } from './containers.js';
import { addToFunction, blockOf, type Earlier, parameterOf } from './function-body.js';
import { holdsStatements } from './list-layout.js';
import { joined, template } from './structure.js';
import { refuse } from './targets.js';
import type { Recorder } from './recorder.js';

/** `depth` is how many levels of the value are laid over the host's, and do not replace them. */
export type HookChange =
  { kind: 'set'; key: string; depth: number } | { kind: 'push' | 'unshift' } | { kind: 'append'; keys: string[] };

export function changeInHook(
  edit: Recorder,
  { hook, path, mayBeMissing }: Supplied,
  change: HookChange,
  value: NewValue,
  beside?: Entry,
): void {
  if (mayBeMissing && change.kind === 'set') {
    const outer = { kind: 'set', key: path.at(-1) ?? '', depth: change.depth + 1 } as const;
    return changeInHook(edit, { hook, path: path.slice(0, -1) }, outer, { [change.key]: value });
  }
  const isGatsby = hostNamed(hook.host)?.hooks[0]?.gets === 'gatsby';
  const keys = [...path, ...('key' in change ? [change.key] : 'keys' in change ? change.keys : [])];
  const canMerge = change.kind !== 'unshift';
  // An object that the host merges in keeps the host's values by itself.
  for (let depth = path.length - 1; depth >= 0 && canMerge; depth -= 1) {
    const owners = depth === 0 ? objectsIn(hook.config) : formsAt(hook.config, path.slice(0, depth).join('.'));
    const literal = owners.flatMap((owner) => (owner.kind === 'object' && literalOf(owner)) || [])[0];
    if (literal) return edit.set(literal, keys.slice(depth), value);
  }
  if (isGatsby) {
    if (!canMerge)
      refuse(hook.receiver, '`setWebpackConfig` can only add to the config.', 'Use `replaceWebpackConfig` by hand.');
    return edit.gather(hook, nest(keys, value) as Fields, (inner, fields) =>
      writeInHook(inner, hook, (actions) => [code`${expression(actions)}.setWebpackConfig(${fields})`]),
    );
  }
  const place = assignmentTo(hook, beside);
  edit.gather(place?.statement.node ?? hook, { [JSON.stringify([path, change])]: value }, (inner, changes) => {
    const make = (config: string): Code[] =>
      Object.entries(changes).map(([id, each]) => {
        const [at, what] = JSON.parse(id) as [string[], HookChange];
        return statementFor(config + at.map(accessOf).join(''), what, each);
      });
    if (!place) return writeInHook(inner, hook, make);
    const test = place.tests.length > 0 ? place.tests.reduce((left, right) => code`${left} && ${right}`) : undefined;
    const statements = test ? [template(['if (', ') ', ''], [test, blockOf(make(place.config))])] : make(place.config);
    for (const statement of statements) inner.insertBeside(place.statement, 'before', statement);
  });
}

interface Assignment {
  /** The whole statement, such as the `if` whose only body it is. */
  statement: Origin;
  /** What the config is called there. */
  config: string;
  /** Those within the statement that lead to the value. */
  tests: NewValue[];
}

/** For a key of the config that the hook assigns. */
function assignmentTo({ config }: Hook, entry: Entry | undefined): Assignment | undefined {
  const site = entry?.site;
  if (site?.node.type !== 'AssignmentExpression' || site.node.left.type !== 'MemberExpression') return undefined;
  if (!config || !writesOf(config).some((each) => each.site?.node === site.node)) return undefined;
  const { file } = site;
  // In `isServer ? {} : { … }`, the arm that says anything.
  const [arm, other] = objectsIn(entry?.value).filter((object) => object.entries.size > 0);
  const start = arm?.origin && !other && encloses(site, arm.origin) ? arm.origin : site;
  const tests: NewValue[] = [];
  let inner = start.node;
  for (const outer of ancestorsOf(start)) {
    if (holdsStatements(outer))
      return { statement: { file, node: inner }, config: file.slice(site.node.left.object), tests };
    if (isFunction(outer) || /^(For|While|DoWhile)/.test(outer.type)) return undefined;
    const isChoice = outer.type === 'IfStatement' || outer.type === 'ConditionalExpression';
    const test = isChoice
      ? outer.test
      : outer.type === 'LogicalExpression' && outer.operator !== '??'
        ? outer.left
        : inner;
    const holds = isChoice ? outer.consequent === inner : outer.type === 'LogicalExpression' && outer.operator === '&&';
    if (test !== inner) tests.unshift(holds ? copyOf({ file, node: test }) : code`!${copyOf({ file, node: test })}`);
    inner = outer;
  }
  return undefined;
}

function statementFor(owner: string, change: HookChange, value: NewValue): Code {
  if (change.kind === 'push' || change.kind === 'unshift') {
    return code`${expression(`${owner}.${change.kind}`)}(${joined(value as NewValue[], ', ')})`;
  }
  const [key = '', ...rest] = 'keys' in change ? change.keys : 'key' in change ? [change.key] : [];
  const target = owner + accessOf(key);
  if (change.kind === 'append') {
    const old = rest.reduce((outer, inner) => `(${outer} || {})${accessOf(inner)}`, target);
    const list = code`[].concat(${expression(old)} || [], ${value})`;
    return statementFor(owner, { kind: 'set', key, depth: rest.length }, nest(rest, list));
  }
  const depth = change.kind === 'set' ? change.depth : 0;
  return code`${expression(target)} = ${depth > 0 && isFields(value) ? spreadOver(target, value, depth) : value}`;
}

/** Adds statements to the function that gets the config, which is made if there is none. `make` gets the config's name. */
export function writeInHook(
  edit: Recorder,
  hook: Hook,
  make: (name: string) => NewValue[],
  isEarlier?: Earlier,
  otherKeys: string[] = [],
): void {
  const specs = hostNamed(hook.host)?.hooks ?? [];
  const isGatsby = specs[0]?.gets === 'gatsby';
  const { receiver, settings } = hook;
  if (receiver) {
    const name = parameterOf(receiver, isGatsby ? 'actions' : hook.key);
    if (name === undefined)
      refuse(
        receiver,
        'This function has no name for what it is given.',
        `Name ${isGatsby ? '`actions`' : 'the config'} in its parameters.`,
      );
    return addToFunction(edit, receiver, make(name), isEarlier);
  }
  if (hook.steps) {
    const step = code`(config) => ${blockOf([...make('config'), code`return config`])}`;
    return edit.insertInto(hook.steps, { side: 'after', value: step });
  }
  const spec = specs.findLast(({ at, gets }) => at !== '' && (gets === 'object' || gets === 'gatsby'));
  if (!spec || !settings || formsAt(settings, spec.at).length > 0) {
    return refuse(
      settings?.origin,
      `No function in this file is given the webpack config of ${hook.host}.`,
      'Write the hook as a function first.',
    );
  }
  const name = isGatsby ? 'actions' : (spec.key ?? 'config');
  const statements = [...make(name), ...(spec.result === 'required' ? [template([`return ${name}`], [])] : [])];
  const type = /\.[cm]?ts$/.test(settings.origin?.file.path ?? '') ? ': any' : '';
  const parameters = `(${isGatsby || spec.key ? `{ ${[name, ...otherKeys].join(', ')} }` : name}${type})`;
  const created = template([`${parameters} => `, ''], [blockOf(statements)]);
  const { origin } = settings;
  if (origin?.node.type !== 'Program') return edit.set(settings, spec.at, created);
  const start = isEsModule(settings) ? `export const ${spec.at} = ` : `exports.${spec.at} = `;
  edit.insertInto(origin, { side: 'after', value: template([start, ''], [created]) });
}
