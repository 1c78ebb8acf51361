import path from 'node:path';
import {
  code,
  type Context,
  copyOf,
  crossing,
  type Definite,
  entriesOf,
  type Entry,
  expression,
  expressionOf,
  formsAt,
  formsOf,
  isInline,
  type NewValue,
  pathResolve,
  stringOf,
  type Transform,
  type WholeConfig,
  writesAt,
} from '#kit';
import { isInside, webpackInvocations } from '#kit/project';
import { lacks, originalOf, perFile, textOf } from '#kit/syntax';

function isRelative(form: Definite): boolean {
  const start = form.kind === 'primitive' ? form.value : form.kind === 'unknown' ? form.pieces?.[0] : undefined;
  return typeof start === 'string' && !path.posix.isAbsolute(start) && !path.win32.isAbsolute(start);
}

export const outputPath: Transform = {
  id: 'w1-output-path',
  description: 'Makes `output.path` absolute, and spells out the folder that was the default before webpack 4.',
  versions: 'webpack 1 → 2, 3 → 4',
  stage: 'legacy',
  applies: (plan) => plan.from < 4,
  run(context) {
    for (const { entry } of context.writes('output.path')) {
      if (!formsOf(entry.value).some(isRelative)) continue;
      context.change(entry, '`output.path` has to be absolute.', (edit) =>
        edit.replace(entry, pathResolve(edit, copyOf(expressionOf(entry)))),
      );
    }
    for (const config of context.configs)
      if (!splitAbsoluteFilename(context, config) && crossing(4)(context.plan)) keepDefaultFolder(context, config);
  },
};

/** webpack 1 joined `path`, which was empty by default, and `filename`, whatever that began with. Returns whether it applies. */
function splitAbsoluteFilename(context: Context, { value: config }: WholeConfig): boolean {
  const [filename, other] = writesAt(config, 'output.filename');
  const name = stringOf(filename?.value);
  if (!filename || other || name === undefined || !path.isAbsolute(name)) return false;
  const folders = formsAt(config, 'output.path').map(stringOf);
  const message = '`output.filename` has to be relative to `output.path`.';
  if (folders.length > 0 && folders.every((folder) => folder !== '/' && folder !== '')) {
    // A page's script tag began with this slash, unless a public path stood before it.
    const isInUrls = formsAt(config, 'output.publicPath').some((form) => !stringOf(form)?.endsWith('/'));
    if (isInline(filename) && !isInUrls && !isInside(context.project.root, name))
      context.change(filename, message, (edit) => edit.replace(filename, name.replace(/^\/+/, '')));
  } else if (!path.dirname(name).includes('[')) {
    context.change(filename, message, (edit) => {
      const folder = code`${edit.importOf('path', { name: 'path' })}.dirname(${originalOf(expressionOf(filename))})`;
      edit.set(config, 'output.path', folderIn(filename, path.basename(name)) ?? folder, { before: filename });
      edit.replace(filename, path.basename(name));
    });
  }
  return true;
}

/** The expression without its last part, where that is written as the end of a string. */
function folderIn(filename: Entry, base: string): NewValue {
  const text = textOf(expressionOf(filename));
  const at = text.lastIndexOf(base);
  const [before, after] = [text.slice(0, at), text.slice(at + base.length)];
  if (at < 0 || !/^['"`]\s*\)?$/.test(after)) return undefined;
  if (/,\s*['"`]$/.test(before)) return expression(before.replace(/,\s*.$/, ')'));
  if (/\+\s*['"`]\/$/.test(before)) return expression(before.replace(/\s*\+\s*..$/, ''));
  return before.endsWith('/') ? expression(before.slice(0, -1) + after) : undefined;
}

function keepDefaultFolder(context: Context, config: WholeConfig): void {
  const outputs = formsAt(config.value, 'output');
  const [output] = outputs;
  const isUnset = outputs.every((form) => form.kind === 'object' && !form.rest && entriesOf(form, 'path').length === 0);
  const [filename] = output?.kind === 'object' ? entriesOf(output, 'filename') : [];
  if (!filename || !isUnset || config.host || config.value.rest) return;
  const { project } = context;
  const runs = webpackInvocations(project, 'original').filter(({ configFile }) => configFile === config.file.path);
  const builds = runs.filter(({ serve }) => !serve);
  if (runs.length > 0 && builds.every(({ args }) => args.some((arg) => arg.startsWith('--output-path')))) return;
  const folder = perFile((file) =>
    path.dirname(file.path) === project.root && !lacks(file, '__dirname') ? code`__dirname` : code`process.cwd()`,
  );
  context.change(
    filename,
    'Set `output.path`: files went to the working directory, and now default to `dist`.',
    (edit) => edit.set(config.value, 'output.path', folder, { before: filename }),
  );
}
