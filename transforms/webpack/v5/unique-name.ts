// webpack 5 puts the package's name into the paths of source maps and into the global that loads chunks.
import path from 'node:path';
import {
  applicationOf,
  builtConfigs,
  type Context,
  crossing,
  entriesOf,
  formsAt,
  nameOf,
  type Transform,
  type WholeConfig,
  writesSourceMaps,
} from '#kit';
import { listFolder, ownManifest, readText, type TextFile } from '#kit/project';

/** Where editors, test runners and error trackers are told how to read a source map. */
function settingsFiles({ project }: Context): TextFile[] {
  return [project.root, path.join(project.root, '.vscode')].flatMap((folder) =>
    listFolder(folder)
      .filter(({ name }) => /(\.(code-workspace|json|[cm]?js|ya?ml|sh)|rc)$/.test(name) && !/lock|stats/.test(name))
      .map(({ name }) => path.join(folder, name))
      .map((file) => ({ path: file, text: readText(file, 2 ** 17) ?? '' })),
  );
}

function keepSourcePaths(context: Context, config: WholeConfig): void {
  // A library's name was in the paths already.
  const keys = ['devtoolNamespace', 'devtoolModuleFilenameTemplate', 'library'];
  if (keys.some((key) => formsAt(config.value, `output.${key}`).length > 0) || !writesSourceMaps(context, config))
    return;
  // The overrides that VS Code brings cope with a name; the project's own replace those.
  const reader = context.cached(settingsFiles).find(({ text }) => text.includes('webpack:///'));
  if (!reader || ownManifest(context.project)?.data.name === undefined) return;
  context.change(
    entriesOf(config.value, 'devtool')[0] ?? config.value,
    `Set \`output.devtoolNamespace: ''\`: ${nameOf(context, reader.path)} expects paths that start with \`webpack:///\`, where the package's name would now stand.`,
    (edit) => edit.set(config.value, 'output.devtoolNamespace', ''),
  );
}

function keepChunkGlobal(context: Context, config: WholeConfig): void {
  const keys = ['jsonpFunction', 'chunkLoadingGlobal', 'library'];
  if (context.plan.from !== 4 || keys.some((key) => formsAt(config.value, `output.${key}`).length > 0)) return;
  const use = applicationOf(context, config).search(/\bwebpackJsonp\b/);
  if (use)
    context.change(
      config.value,
      `Set \`output.chunkLoadingGlobal\`: ${nameOf(context, use.file)} names \`webpackJsonp\`, which would now be \`webpackChunk…\`.`,
      (edit) => edit.set(config.value, 'output.chunkLoadingGlobal', 'webpackJsonp'),
    );
}

export const uniqueName: Transform = {
  id: 'w4-unique-name',
  description:
    "Keeps the package's name out of source map paths and the chunk global, where the project spells them out.",
  versions: 'webpack 4 → 5',
  applies: crossing(5),
  run(context) {
    for (const config of builtConfigs(context)) {
      keepSourcePaths(context, config);
      keepChunkGlobal(context, config);
    }
  },
};
