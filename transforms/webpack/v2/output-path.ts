import path from 'node:path';
import {
  code,
  type Context,
  copyOf,
  crossing,
  type Definite,
  entriesOf,
  expressionOf,
  formsAt,
  formsOf,
  pathResolve,
  type Transform,
  type WholeConfig,
} from '#kit';
import { webpackInvocations } from '#kit/project';
import { lacks, perFile } from '#kit/syntax';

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
    if (crossing(4)(context.plan)) for (const config of context.configs) keepDefaultFolder(context, config);
  },
};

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
