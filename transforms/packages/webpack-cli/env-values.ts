// A config function that reads `env` as an object, where webpack-cli now passes other values than it did.
import type { Node } from '@babel/types';
import { type Code, code, expression, type Origin, type Reporter } from '#kit';
import type { Invocation } from '#kit/project';
import { type FunctionNode, itemsOfList, parentOf, type SourceFile, staticKey } from '#kit/syntax';
import type { Use } from './env-uses.js';

export interface Factory {
  file: SourceFile;
  node: FunctionNode;
  parameter: Origin;
  name: string;
  /** The parameter's default value. */
  fallback?: Node;
  uses: Use[];
}

const keysOf = ({ env, envWords }: Invocation): string[] => [...Object.keys(env), ...envWords];

/** Without `--env`, the parameter was undefined. Now it is an object that has only webpack-cli's own keys. */
export function keepAbsence(report: Reporter, factory: Factory, calls: Invocation[]): void {
  const given = calls.map(keysOf).filter((keys) => keys.length > 0);
  if (given.length === calls.length) return;
  const { file, parameter, name, uses } = factory;
  const message = `Without \`--env\`, \`${name}\` was undefined; webpack-cli now always passes an object.`;
  const tests = uses.filter(({ kind }) => kind === 'truth');
  const key = given[0]?.find((each) => /^[a-z_$][\w$]*$/i.test(each) && given.every((keys) => keys.includes(each)));
  if (tests.length > 0 && key === undefined) report.manual(parameter, message, 'Test one of its keys instead.');
  else if (tests.length > 0)
    report.change(parameter, `${message} The config tests \`${key}\`, which the other scripts pass.`, (edit) => {
      for (const { node } of tests) edit.replace({ file, node }, expression(`${name}.${key}`));
    });

  const isOverridden = (defaults: Node): boolean =>
    defaults.type === 'ObjectExpression' &&
    defaults.properties.every(
      (each) =>
        each.type === 'ObjectProperty' &&
        (file.slice(each.value) === 'false' || given.every((keys) => keys.includes(staticKey(each) ?? ''))),
    );
  const byHand = (): void => report.manual(parameter, message, 'Give each key its own default.');
  const merged = (defaults: Node): Code =>
    expression(`{ ${[...(itemsOfList(defaults) ?? []).map((each) => file.slice(each)), `...${name}`].join(', ')} }`);
  for (const use of uses) {
    if (use.kind !== 'default') continue;
    if (isOverridden(use.value))
      report.change(parameter, message, (edit) => edit.replace({ file, node: use.node }, merged(use.value)));
    else byHand();
  }

  const { fallback, node } = factory;
  if (!fallback || (fallback.type === 'ObjectExpression' && fallback.properties.length === 0)) return;
  const [first] = node.body.type === 'BlockStatement' ? node.body.body : [];
  if (!first || !isOverridden(fallback)) return byHand();
  report.change(parameter, message, (edit) => {
    edit.insertBeside({ file, node: first }, 'before', code`${expression(name)} = ${merged(fallback)};`);
    edit.replace({ file, node: fallback }, {});
  });
}

/** Whether `'80'` would act otherwise than `80` here: in a comparison, a sum or JSON. */
function needsNumber(at: Origin): boolean {
  const parent = parentOf(at);
  if (parent?.type === 'LogicalExpression') return needsNumber({ ...at, node: parent });
  if (parent?.type === 'CallExpression') return at.file.slice(parent.callee) === 'JSON.stringify';
  return parent?.type === 'BinaryExpression' && /^([=!]==|\+)$/.test(parent.operator);
}

/** `--env.port=80` gave a number, and `--env port=80` gives a string. */
export function keepNumbers(report: Reporter, { file, uses }: Factory, calls: Invocation[]): void {
  const pairs = calls.flatMap(({ args }) =>
    args.flatMap((arg, at) => (arg.startsWith('--env.') ? [arg.includes('=') ? arg : `${arg}=${args[at + 1]}`] : [])),
  );
  for (const { node } of uses.filter(({ kind }) => kind === 'key')) {
    const member = parentOf({ file, node });
    const start = `--env.${member?.type === 'MemberExpression' && staticKey(member)}=`;
    const values = pairs.filter((pair) => pair.startsWith(start)).map((pair) => pair.slice(start.length));
    if (!member || values.length === 0 || !values.every((value) => String(Number(value)) === value)) continue;
    const at = { file, node: member };
    if (!needsNumber(at)) continue;
    const read = expression(file.slice(member));
    report.change(at, `webpack-cli now passes \`${file.slice(member)}\` as a string, where it made a number.`, (edit) =>
      edit.replace(at, code`${read} && Number(${read})`),
    );
  }
}
