// What Rspack does otherwise when nothing is set.
import { applicationOf, type Context, contextOf, formsAt, type Transform, type WholeConfig } from '#kit';
import { relativePath, statOf } from '#kit/project';
import { fileWithoutRule } from './options.js';
import { leavesWebpack } from './rspack.js';

function check(context: Context, config: WholeConfig): void {
  const { manual, project } = context;
  const isSet = (key: string): boolean => formsAt(config.value, key).length > 0;
  const application = applicationOf(context, config);
  const folder = contextOf(context, config.value);
  const rooted = application.imports.find(
    ({ request }) => /^\/\w/.test(request) && statOf(folder + request.replace(/[?#].*/, ''))?.isFile(),
  );
  if (rooted && !isSet('resolve.roots') && !isSet('module.parser.css.url'))
    manual(
      rooted.at,
      `webpack looked for \`${rooted.request}\` in the project's folder, and Rspack does not.`,
      'If the file is to be bundled, add that folder to `resolve.roots`.',
    );
  const global = isSet('output.chunkLoadingGlobal') ? undefined : application.search(/\bwebpackChunk(?!Name)/);
  if (global)
    manual(global.at, 'Rspack names its global `rspackChunk…`.', 'Set `output.chunkLoadingGlobal` to the old name.');
  const typed = fileWithoutRule(context, config, /(?<!\.d)\.[cm]?tsx?$/);
  if (typed)
    manual(
      config.value,
      `No rule compiles \`${relativePath(project.root, typed)}\`, and Rspack does not read TypeScript by itself.`,
      "Add `{ test: /\\.ts$/, loader: 'builtin:swc-loader' }`, and `.ts` to `resolve.extensions`.",
    );
}

export const defaults: Transform = {
  id: 'rs-defaults',
  description: "Reports where the application relies on a default of webpack's that Rspack does not share.",
  stage: 'check',
  run(context) {
    if (!leavesWebpack(context)) return;
    for (const config of context.configs) check(context, config);
    const [first] = context.configs;
    const isStrict = context.objects.some(
      (value) => formsAt(value, 'module.parser.javascript.exportsPresence').length > 0,
    );
    if (first && !isStrict)
      context.note(
        first.value,
        'An import of a name that a module does not export is an error in Rspack, where webpack warned.',
      );
  },
};
