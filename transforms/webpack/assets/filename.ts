// file-loader's `name` as an asset module's `generator.filename`.
import type { Node } from '@babel/types';
import {
  assetFilename,
  code,
  copyOf,
  type Dialect,
  type Editor,
  type Entry,
  expressionOf,
  HOLE,
  LOADER_HASH,
  type NewValue,
  type Origin,
  refuse,
  stringOf,
  textsWithHoles,
  verbatim,
  withComments,
  withSlash,
} from '#kit';
import { contains, literalTextOf, nameOutOfScope, textOf, walk } from '#kit/syntax';

export interface Naming extends Dialect {
  /** Where the rule is written. */
  rule?: Origin;
}

/** Why a name has no equivalent, as the id of a finding and a reason. */
export function obstacleIn(name: string): [string, string] | undefined {
  if (/(?<!\.)\[ext\]/.test(name))
    return ['asset-ext', '`[ext]` stands without a dot before it, and asset modules always include the dot'];
  const strange = /\[(?!(?:name|ext|path|query)\])[^\]]*\]/.exec(name.replace(LOADER_HASH, ''))?.[0];
  if (strange) return ['asset-placeholders', `asset modules have no \`${strange}\``];
  return /^(\/|\.\.\/)/.test(name) ? ['asset-name-escape', 'the name starts with `/` or `../`'] : undefined;
}

/** An asset module reads `[hash]` and `[hash:8]` as it does `[contenthash]`, so they can stay where they are shared. */
const withPlainHashes = (name: string): string => name.replace(/\[hash(?=(:\d+)?\])/g, '[contenthash');

/** The string that `'a' + b + c` starts with. */
function firstString(node: Node): Node | undefined {
  if (node.type !== 'BinaryExpression' || node.operator !== '+') return undefined;
  return node.left.type === 'StringLiteral' ? node.left : firstString(node.left);
}

/** The expression stays as it is written, with the placeholders in its own literals changed, and after `folder`. */
function translated(edit: Editor | undefined, name: Entry, { rule, ...dialect }: Naming, folder = ''): NewValue {
  const at = expressionOf(name);
  const { file, node } = at;
  const first = folder ? firstString(node) : undefined;
  const inFolder = (value: NewValue): NewValue => (folder ? code`${folder} + ${value}` : value);
  const changes: [Node, string][] = [];
  walk(node, (inner) => {
    const text = inner.type === 'StringLiteral' ? inner.value : inner.type === 'TemplateElement' ? inner.value.raw : '';
    if (assetFilename(text, dialect) !== text || inner === first) changes.push([inner, text]);
  });
  const isDoneBy = (change: (text: string) => string): boolean =>
    (textsWithHoles(name) ?? []).every((text) => withPlainHashes(change(text)) === assetFilename(text, dialect));
  const afterwards = (text: string): string =>
    changes.reduce((result, [, old]) => result.replace(old, () => assetFilename(old, dialect)), text);
  if (rule && isDoneBy(afterwards)) {
    if (edit && file === rule.file && contains(rule.node, node)) {
      for (const [inner, text] of changes)
        edit.replace(
          { file, node: inner },
          inner.type === 'StringLiteral'
            ? (inner === first ? folder : '') + assetFilename(text, dialect)
            : verbatim(assetFilename(text, dialect)),
        );
      return first ? copyOf(name) : inFolder(copyOf(name));
    }
    // The original may go on serving a loader.
    if (nameOutOfScope(at, rule) === undefined && node.type !== 'StringLiteral' && !textOf(at).includes('\n'))
      return inFolder(withComments(verbatim(afterwards(textOf(at))), name));
  }
  const constant = stringOf(name.value);
  if (constant !== undefined) return withComments(folder + assetFilename(constant, dialect), name);
  return isDoneBy((text) => text.replace('.[ext]', '[ext]'))
    ? inFolder(code`${copyOf(name)}.replace('.[ext]', '[ext]')`)
    : refuse(at, 'The placeholders of this name are written elsewhere.');
}

export function filenameOf(
  edit: Editor | undefined,
  name: Entry | undefined,
  folder: Entry | undefined,
  dialect: Naming,
): NewValue {
  const fallback = '[contenthash][ext]';
  if (!folder) return name && translated(edit, name, dialect);
  const [prefix, own] = [literalTextOf(folder), name ? literalTextOf(name) : fallback];
  const start = prefix
    ?.replace(/^\.?\//, '')
    .replace(/(?<=.)\/?$/, '/')
    .replace(/\/\/$/, '/');
  if (start !== undefined && own !== undefined)
    return withComments(start + (name ? assetFilename(own, dialect) : own), ...(name ? [name, folder] : [folder]));
  if (start !== undefined && name) return withComments(translated(edit, name, dialect, start), folder);
  const folders = textsWithHoles(folder);
  if (own !== undefined && folders?.every((text) => text !== '' && !text.endsWith('/') && !text.endsWith(HOLE)))
    return code`${copyOf(folder)} + ${`/${assetFilename(own, dialect)}`}`;
  return code`${start === undefined ? withSlash(folder, { isPrefix: true }) : withComments(start, folder)} + ${name ? translated(edit, name, dialect) : fallback}`;
}
