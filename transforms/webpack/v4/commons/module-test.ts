// From a `minChunks` function to the `test` of a cache group.
import path from 'node:path';
import type { Node } from '@babel/types';
import {
  applicationOf,
  code,
  type Context,
  type Editor,
  fromPlain,
  instancesIn,
  type NewValue,
  type Origin,
  refuse,
  truthOf,
  verbatim,
  type WholeConfig,
  withComments,
} from '#kit';
import { elementAt, isFunction, mentionsOf, namesIn, parentOf, staticKey, walk } from '#kit/syntax';
import { copyOfSetting, isExtractText, type Setting } from '../../shared/old-arguments.js';

const STYLESHEET = /\.(s?css|sass|less|styl)$/;
const MAX_THRESHOLD = 20;
const PACKAGES = /[\\/]node_modules[\\/]/;
const PACKAGE_SCRIPTS = /[\\/]node_modules[\\/].*\.js$/;

/** The `n` of a function that asks only whether `n` chunks or more have the module. */
export function thresholdOf({ value }: Setting): number | undefined {
  const { origin } = value;
  if (value.kind !== 'function' || !origin || !isFunction(origin.node)) return undefined;
  const body = { file: origin.file, node: origin.node.body as Node };
  if (namesIn((origin.node.params as Node[])[0]).some((name) => mentionsOf(name, body).length > 0)) return undefined;
  const answers = Array.from({ length: MAX_THRESHOLD }, (_, at) =>
    truthOf(value.invoke([fromPlain({}), fromPlain(at + 1)])),
  );
  const first = answers.indexOf(true);
  return first >= 0 && answers.every((answer, at) => answer === at >= first) ? first + 1 : undefined;
}

/** The comments of a function that a pattern replaces go with the pattern. */
function commentedLike({ file, node }: Origin, pattern: RegExp): NewValue {
  const { body } = node as Node & { body: Node };
  const statements = [
    ...(node.type === 'FunctionDeclaration' ? [node] : []),
    ...(body.type === 'BlockStatement' ? body.body : []),
  ];
  return withComments(pattern, ...statements.map((statement) => elementAt({ file, node: statement })));
}

export function testOf(setting: Setting, root: string, major: number, isOnDemand: boolean): NewValue {
  const { origin } = setting.value;
  const node = origin?.node;
  if (!origin || !node || !isFunction(node)) return refuse(setting.at, 'Its `minChunks` function cannot be read.');
  const { file } = origin;
  const [count] = namesIn((node.params as Node[])[1]);
  if (count === undefined || mentionsOf(count, { file, node: node.body as Node }).length === 0) {
    const pattern = usualPattern(setting, root);
    return pattern ? commentedLike(origin, pattern) : copyOfSetting(setting);
  }
  if (major < 5) return code`(module, chunks) => (${copyOfSetting(setting)})(module, chunks.length)`;
  return code`(module, { chunkGraph }) => {
  const wanted = ${copyOfSetting(setting)};
  return wanted(module, chunkGraph.getModuleChunks(module).filter((chunk) => ${verbatim(isOnDemand ? '!' : '')}chunk.canBeInitial()).length);
}`;
}

const moduleAt = (resource: string): Record<string, string> => ({
  resource,
  request: resource,
  userRequest: resource,
  context: path.dirname(resource),
});

/** The module of an extracted stylesheet has no `resource` now. Where that changes the answer, the function asks for its name. */
export function showStylesheetsTo(context: Context, edit: Editor, config: WholeConfig, setting: Setting): void {
  const { value } = setting;
  const { root } = context.project;
  if (value.kind !== 'function' || !value.origin || !isFunction(value.origin.node)) return;
  if (instancesIn(config, isExtractText).length === 0 || usualPattern(setting, root)) return;
  const answer = (module: Record<string, string>): unknown => truthOf(value.invoke([fromPlain(module), fromPlain(1)]));
  const isChanged = applicationOf(context, config).imports.some(
    ({ resource }) =>
      STYLESHEET.test(resource) && answer(moduleAt(resource)) !== answer({ context: path.dirname(resource) }),
  );
  if (!isChanged) return;
  const { file, node } = value.origin;
  const [module] = node.params as Node[];
  if (module?.type !== 'Identifier') return;
  for (const mention of mentionsOf(module.name, { file, node: node.body as Node })) {
    const read = parentOf({ file, node: mention });
    if (read?.type === 'MemberExpression' && /^(resource|userRequest)$/.test(staticKey(read) ?? ''))
      edit.replace({ file, node: read }, code`${verbatim(module.name)}.nameForCondition()`);
  }
}

/** The function is tried on sample modules, which is enough when it names nothing but `node_modules` and `.js`. */
function usualPattern({ value }: Setting, root: string): RegExp | undefined {
  if (value.kind !== 'function' || !value.origin) return undefined;
  let isUsual = true;
  walk(value.origin.node, (node) => {
    const text = node.type === 'StringLiteral' ? node.value : node.type === 'RegExpLiteral' ? node.pattern : '';
    isUsual &&= /^[[\]\\/.]*(node_modules[[\]\\/]*|js\$?|string)?$/.test(text);
  });
  if (!isUsual || !value.origin.file.slice(value.origin.node).includes('node_modules')) return undefined;
  const answers = ['node_modules/a/b.js', 'node_modules/a/b.css', 'src/a.js'].map((sample) => {
    return truthOf(value.invoke([fromPlain(moduleAt(`${root}/${sample}`))]));
  });
  return { 'true,true,false': PACKAGES, 'true,false,false': PACKAGE_SCRIPTS }[answers.join()];
}
