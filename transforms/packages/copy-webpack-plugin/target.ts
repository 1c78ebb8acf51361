// Where a copy-webpack-plugin pattern puts its files: `to`, `flatten`, `test` and `transformPath`.
import path from 'node:path';
import {
  assetFilename,
  code,
  type Context,
  copyOf,
  entriesOf,
  type Entry,
  formsOf,
  mayBeOn,
  type NewValue,
  type ObjectValue,
  rewriteText,
  stringOf,
  textWithHoles,
  truthOf,
  valueCode,
  withSlash,
} from '#kit';

export const COPY = 'copy-webpack-plugin';
const PLACEHOLDER = /\[(name|ext|path|folder|emoji|\d+|[\w:]*hash[\w:]*)\]/;
const FLAT = '[name][ext]';

const modernised = (text: string): string => assetFilename(text, { hasDigests: false, containsPath: false });

export function migrateTarget(context: Context, pattern: ObjectValue): void {
  const [[to], [flatten], [test], [transformPath], [toType]] = ['to', 'flatten', 'test', 'transformPath', 'toType'].map(
    (key) => entriesOf(pattern, key),
  ) as [Entry[], Entry[], Entry[], Entry[], Entry[]];
  const texts = formsOf(to?.value).flatMap((form) => textWithHoles(form) ?? []);
  const isTemplate = texts.some((text) => PLACEHOLDER.test(text));
  const isFile = toType
    ? stringOf(toType.value) === 'file'
    : texts.some((text) => !text.endsWith('/') && path.extname(text));
  const report = context.as('copy-pattern');

  if (transformPath && !isTemplate) {
    return report.change(transformPath, '`transformPath` is gone; `to` can be a function instead.', (edit) => {
      const paths = edit.importOf('path', { name: 'path' });
      const isFlat = flatten && mayBeOn(flatten.value);
      const own = isFlat ? code`${paths}.basename(file)` : code`${paths}.relative(context, file)`;
      const target = to && isFile ? copyOf(to) : to ? code`${paths}.join(${copyOf(to)}, ${own})` : own;
      const value = code`({ context, absoluteFilename: file }) => ${valueCode(transformPath)}(${target}, file)`;
      edit.replaceEntry(transformPath, { to: value, toType: 'file' });
      for (const entry of [to, flatten, toType]) if (entry) edit.remove(entry);
    });
  }
  if (flatten) {
    report.change(flatten, `\`flatten\` is gone; \`to\` names the files with \`${FLAT}\` instead.`, (edit) => {
      if (isTemplate || isFile || !mayBeOn(flatten.value)) return edit.remove(flatten);
      const name: NewValue = truthOf(flatten.value) ? FLAT : code`${copyOf(flatten)} ? ${FLAT} : ${`[path]${FLAT}`}`;
      if (toType) edit.remove(toType);
      if (!to) return edit.replaceEntry(flatten, { to: name });
      const folder = to.value.origin?.node.type === 'StringLiteral' ? stringOf(to.value) : undefined;
      const start = folder?.replace(/^\.(\/|$)/, '').replace(/(?<=[^/])$/, '/');
      edit.replace(
        to,
        start !== undefined && name === FLAT ? start + FLAT : code`${withSlash(to, { isPrefix: true })} + ${name}`,
      );
      edit.remove(flatten);
    });
  }
  if (test && !texts.some((text) => /\[\d+\]/.test(text)))
    report.change(test, "Removed a pattern's `test`: `to` uses none of its groups.", (edit) => edit.remove(test));
  if (to && isTemplate) migrateTemplate(context, to, texts, test);
}

function migrateTemplate(context: Context, to: Entry, texts: string[], test: Entry | undefined): void {
  const report = context.as('copy-placeholders');
  const strange = texts.flatMap((text) => /\[(folder|emoji)\]/.exec(text)?.[0] ?? []);
  if (strange.length > 0)
    return report.manual(
      to,
      `\`to\` no longer knows \`${strange[0]}\`.`,
      'Make `to` a function of `{ absoluteFilename }`.',
    );
  if (test && texts.some((text) => /\[\d+\]/.test(text))) {
    return report.change(to, "A pattern's `test` is gone; a function as `to` fills in its groups.", (edit) => {
      const text = stringOf(to.value);
      const template =
        text === undefined || to.value.origin?.node.type !== 'StringLiteral' ? copyOf(to) : modernised(text);
      const group = code`absoluteFilename.match(${copyOf(test)})[group]`;
      edit.replace(to, code`({ absoluteFilename }) => ${template}.replace(/\[(\d+)\]/g, (_, group) => ${group})`);
      edit.remove(test);
    });
  }
  if (context.plan.passes(COPY, 8) && texts.some((text) => modernised(text) !== text))
    report.change(to, "`[ext]` now includes its dot, and the file's own hash is `[contenthash]`.", (edit) =>
      rewriteText(edit, to, modernised),
    );
}
