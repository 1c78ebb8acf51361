// What Rspack does otherwise when nothing is set.
import {
  type Application,
  applicationOf,
  builtConfigs,
  type Context,
  contextOf,
  copyOf,
  type Editor,
  entriesOf,
  formsAt,
  has,
  isForBrowser,
  isForNode,
  nameOf,
  type NewValue,
  pathResolve,
  textsIn,
  type Transform,
  type Use,
  type WholeConfig,
  writesPages,
} from '#kit';
import { maskScript, ownManifest, statOf } from '#kit/project';
import { firstMissingExport } from './missing-exports.js';
import { fileWithoutRule } from './options.js';
import { leavesWebpack } from './rspack.js';

interface Default {
  /** Any of these, when set, settles the matter. The first is the one to write. */
  keys: string[];
  old(edit: Editor, context: Context, config: WholeConfig): NewValue;
  difference: string;
  /** What in the application depends on it. */
  need(application: Application, context: Context, config: WholeConfig): string | undefined;
}

const PARSER = 'module.parser.javascript';

const foundIn = (context: Context, use: Pick<Use, 'file'> | undefined, what: string): string | undefined =>
  use && `${nameOf(context, use.file)} ${what}`;

function unread({ unreadPackages: [name] }: Application): string | undefined {
  return name && `\`${name}\` is not installed to tell whether that matters`;
}

/** A module that also offers itself to CommonJS takes that way when there is no `define`. */
function amdUse(application: Application): Pick<Use, 'file'> | undefined {
  const files = new Set([...application.files, ...application.allImports.map(({ resource }) => resource)]);
  const file = [...files].find((each) => {
    const text = application.textOf(each);
    if (!/\b(define|require)\s*\(/.test(text)) return false;
    const code = maskScript(text);
    if (/(?<![\w$.])require\s*\(\s*\[/.test(code)) return true;
    const isOwn = /\b(function|var|let|const|import)\s+define\b|\bdefine\s*=[^=]|[{,]\s*define\s*[,}]/.test(code);
    return !isOwn && /(?<![\w$.])define\s*\(/.test(code) && !/\btypeof[\s(]*(exports|module)\b/.test(code);
  });
  return file === undefined ? undefined : { file };
}

const uniqueNameOf = ({ project }: Context, { value }: WholeConfig): string =>
  ['uniqueName', 'library.name', 'library'].flatMap((key) => formsAt(value, `output.${key}`).flatMap(textsIn))[0] ??
  String(ownManifest(project)?.data.name ?? '');

const DEFAULTS: Default[] = [
  {
    keys: ['amd'],
    old: () => ({}),
    difference: 'Rspack leaves `define` and `require([…])` alone by default',
    need: (application, context) => foundIn(context, amdUse(application), 'uses AMD') ?? unread(application),
  },
  {
    keys: [`${PARSER}.exportsPresence`, `${PARSER}.importExportsPresence`, 'module.strictExportPresence'],
    old: () => 'auto',
    difference: 'Rspack stops at the import of a name that is not exported, where webpack warned',
    need(application, context) {
      const missing = firstMissingExport(application);
      return foundIn(context, missing?.use, `imports \`${missing?.name}\``) ?? unread(application);
    },
  },
  {
    keys: [`${PARSER}.createRequire`],
    old: () => true,
    difference: 'Rspack does not bundle what `createRequire` loads by default',
    need: (application, context, config) =>
      isForNode(config) ? foundIn(context, application.search(/\bcreateRequire\s*\(/), 'uses it') : undefined,
  },
  {
    keys: [`${PARSER}.requireAlias`],
    old: () => true,
    difference: 'Rspack does not follow `require` under another name by default',
    need: (application, context) =>
      foundIn(context, application.search(/\b(var|let|const)\s+\w+\s*=\s*require\s*[;\n]/), 'gives it one'),
  },
  {
    keys: ['lazyCompilation', 'experiments.lazyCompilation'],
    old: () => false,
    difference:
      "`rspack dev` compiles an `import()` only when the page asks for it at its own address, which may be another server's",
    need(application, context, config) {
      const isSet = (key: string): boolean => formsAt(config.value, `devServer${key}`).length > 0;
      const hasOtherServer = !writesPages(context, config) || isSet('.devMiddleware.writeToDisk');
      const isServed = isSet('') && isForBrowser(config);
      const use = isServed && hasOtherServer ? application.imports.find(({ form }) => form === 'dynamic') : undefined;
      return foundIn(context, use, 'has one');
    },
  },
  {
    keys: ['resolve.roots', 'module.parser.css.url'],
    old: (edit, _, { value }) => [entriesOf(value, 'context').map(copyOf)[0] ?? pathResolve(edit)],
    difference: "Rspack does not look for `/name` in the project's folder",
    need(application, context, { value }) {
      const folder = contextOf(context, value);
      const rooted = application.imports.find(
        ({ request }) => /^\/\w/.test(request) && statOf(folder + request.replace(/[?#].*/, ''))?.isFile(),
      );
      return foundIn(context, rooted, `asks for \`${rooted?.request}\``);
    },
  },
  {
    keys: ['output.chunkLoadingGlobal'],
    old: (_, context, config) =>
      `webpackChunk${uniqueNameOf(context, config)
        .replace(/^(?=[^a-z$_])/i, '_')
        .replace(/[^a-z\d$]+/gi, '_')}`,
    difference: 'Rspack names its global `rspackChunk…`',
    need: (application, context) => foundIn(context, application.search(/\bwebpackChunk(?!Name)/), 'has the old name'),
  },
];

export const defaults: Transform = {
  id: 'rs-defaults',
  description: "Spells out each default of webpack's that Rspack does not share, where the application relies on it.",
  run(context) {
    if (!leavesWebpack(context)) return;
    for (const config of builtConfigs(context)) {
      for (const { keys, old, difference, need } of DEFAULTS) {
        if (keys.some((key) => formsAt(config.value, key).length > 0)) continue;
        const [key = ''] = keys;
        const reason = need(applicationOf(context, config), context, config);
        if (reason)
          context.change(config.value, `Set \`${key}\`: ${difference}, and ${reason}.`, (edit) =>
            edit.set(config.value, key, old(edit, context, config), { shared: true }),
          );
      }
    }
  },
};

export const typescript: Transform = {
  id: 'rs-typescript',
  description: 'Reports TypeScript that no rule compiles, which only webpack reads by itself.',
  stage: 'check',
  run(context) {
    // `rs-defaults` has always covered this item too.
    for (const config of leavesWebpack(context) && !context.isSkipped('rs-defaults') ? context.configs : []) {
      // A part that another file merges into the whole has neither the entry nor the rules.
      if (context.configs.length > 1 && !has(config.value, 'entry') && !has(config.value, 'module')) continue;
      const typed = fileWithoutRule(context, config, /(?<!\.d)\.[cm]?tsx?$/);
      // Before webpack 5, it can only have been tsc's output that was bundled.
      // An entry that is not there yet is most likely that too.
      if (typed && context.plan.from === 5 && !applicationOf(context, config).guessed)
        context.manual(
          config.value,
          `No rule compiles ${nameOf(context, typed)}, and Rspack does not read TypeScript by itself.`,
          "Add `{ test: /\\.ts$/, loader: 'builtin:swc-loader' }`, and `.ts` to `resolve.extensions`.",
        );
    }
  },
};
