// postcss.config.js and its like. They also serve other tools, so they are read and never rewritten.
import path from 'node:path';
import { type Context, formsAt, optionsOf, type PackageChange, textsIn } from '#kit';
import { listFolder, maskScript, originAt, ownManifest, readText } from '#kit/project';
import { SourceFile } from '#kit/syntax';

const NAME = 'postcss-loader';

const configFilesOf = ({ project }: Context): string[] =>
  listFolder(project.root).flatMap(({ name }) =>
    /^(\.postcssrc|postcss\.config\.)/.test(name) ? path.join(project.root, name) : [],
  );

export const hasConfigFile = (context: Context): boolean =>
  ownManifest(context.project)?.data.postcss !== undefined || configFilesOf(context).length > 0;

/** What a config function no longer finds in its argument. */
const GONE: [RegExp, string, string][] = [
  [
    /\bfile\s*\??\.\s*(base|dir|ext)name\b|\bfile\s*:\s*\{[^}]*\b(base|dir|ext)name\b|\b(base|dir|ext)name\b[^{}]*\}\s*=\s*(\w+\.)?file\b/,
    'now gives this function a path as `file`, where it gave `{ dirname, basename, extname }`',
    'Use `path.basename(file)` and its like.',
  ],
  [
    /\b(ctx|context|api)\.webpack\b|\(\s*\{[^{}]*\bwebpack\b[^{}]*\}\s*\)\s*(=>|\{)/,
    'no longer gives this function `webpack`',
    'Read `webpackLoaderContext`.',
  ],
];

export const configFunction: PackageChange = {
  in: 4,
  id: 'postcss-config-function',
  description: 'Reports what a function in postcss.config.js reads and no longer gets.',
  applies: (plan) => plan.has(NAME) && plan.passes(NAME, 4),
  run(context) {
    const named = optionsOf(context.uses(NAME))
      .flatMap((options) => [...formsAt(options, 'config.path'), ...formsAt(options, 'postcssOptions.config')])
      .flatMap(textsIn)
      .map((name) => path.resolve(context.project.root, name))
      .flatMap((name) => [name, path.join(name, 'postcss.config.js')]);
    for (const name of new Set([...configFilesOf(context), ...named].filter((each) => /js$/.test(each)))) {
      const text = readText(name) ?? '';
      for (const [pattern, fact, next] of GONE) {
        const offset = maskScript(text).search(pattern);
        if (offset >= 0) context.manual(originAt(new SourceFile(name, text), offset), `${NAME} ${fact}.`, next);
      }
    }
  },
};
