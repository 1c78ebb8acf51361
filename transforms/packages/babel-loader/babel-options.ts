// No babel-loader for webpack 5 runs Babel 6. Its settings files also serve tests and servers, so they
// stay as they are, and the build gets their Babel 7 equivalent as loader options.
import {
  applicationOf,
  type Context,
  type Fields,
  type NewValue,
  originOfUse,
  type PackageChange,
  type UseItem,
  writtenUseItems,
} from '#kit';
import {
  babelItemsOf,
  babelrcsInUse,
  type BabelSettings,
  babelSettingsOf,
  browserslistOf,
  isBabel5,
  isRecord,
  leavesBabel6,
  originAt,
  relativePath,
  SCRIPT,
  UNKNOWN_SETTING,
} from '#kit/project';
import { TRANSLATED } from './loader-options.js';
import { groupUses, type TranslatedUse, writeGroup } from './shared-options.js';
import { translateBabel6, type Translation, type Usage } from './translate.js';

const CARRIED = ['comments', 'compact', 'minified', 'retainLines', 'sourceMaps', 'sourceType'];
const HARMLESS = ['cacheDirectory', 'cacheIdentifier', 'babelrc', 'sourceMap'];
/** Presets for hot reloading, speed and size. The code compiles without them, and they are reported. */
const DISPENSABLE = ['react-hmre', 'react-optimize', 'babili', 'minify'];
/** Plugins that run on both Babels: the package of each, and the first release that was seen to work on 7. */
const ON_BABEL_7 = new Map([
  ...Object.entries({
    'add-module-exports': '1.0.4',
    'dynamic-import-node': '2.0.0',
    import: '1.8.0',
    lodash: '3.3.2',
    'module-resolver': '3.1.0',
    'transform-react-remove-prop-types': '0.4.13',
    'transform-remove-console': '6.8.5',
  }).map(([name, version]): [string, string[]] => [name, [`babel-plugin-${name}`, version]]),
  ['react-hot-loader/babel', ['react-hot-loader', '4.0.0']],
]);
const UPGRADE = 'Move the settings to Babel 7 (`npx babel-upgrade` does most of it).';

export const babelOptions: PackageChange = {
  in: 8,
  id: 'babel-options',
  description: "Give babel-loader the Babel 7 equivalent of a project's Babel 6 presets",
  applies: (plan) => plan.from < 5 && plan.reaches('babel-loader', 8),
  run(context) {
    if (!leavesBabel6(context)) return;
    const uses = context.uses('babel-loader').flatMap((item) => translateUse(context, item) ?? []);
    for (const group of groupUses(uses)) {
      const [{ item, message }] = group as [Planned];
      context.change(originOfUse(item), message, (edit) => {
        writeGroup(edit, group);
        for (const name of group.flatMap(({ needs }) => needs)) edit.needs(name);
        for (const name of group.flatMap(({ releases }) => releases)) edit.releases(name);
      });
    }
    const babelrcs = context.uses('babel-loader').length > 0 ? babelrcsInUse(context) : [];
    for (const nested of babelrcs.length > 1 ? babelrcs : []) {
      if (nested && !nested.file.text.includes('@babel/'))
        context.manual(
          originAt(nested.file, 0),
          'babel-loader now runs Babel 7, and these Babel 6 settings for a part of the application were not translated.',
          "Give their Babel 7 equivalent to the loader's `overrides`, with this folder as `include`.",
        );
    }
  },
};

interface Planned extends TranslatedUse {
  message: string;
  needs: string[];
  releases: string[];
}

function translateUse(context: Context, item: UseItem): Planned | void {
  const sources = babelSettingsOf(context, item);
  const at = originOfUse(item);
  const unread = sources.find(({ data }) => !data);
  if (unread || item.query !== undefined) {
    return context.manual(
      unread?.at ?? at,
      'babel-loader now runs Babel 7, and these Babel 6 settings cannot be read.',
      UPGRADE,
    );
  }
  const settings = sources.flatMap(({ data }) => (data ? [data] : []));
  if (settings.some((data) => babelItemsOf(data, 'presets').some(({ name }) => name.startsWith('@babel/')))) return;
  const usage = usageOf(context, item);
  const translation = translateBabel6(isBabel5(context) ? asBabel6(context, settings, usage) : settings, usage);
  const files = sources.filter(({ options }) => !options);
  const foreign = settings
    .flatMap((data) => babelItemsOf(data, 'presets'))
    .filter(({ name }) => !translation.replaced.has(`babel-preset-${name}`) && !DISPENSABLE.includes(name));
  if (foreign.length > 0) {
    const names = new Set(foreign.map(({ name }) => (name ? `\`${name}\`` : 'one that cannot be known')));
    return context.manual(
      files[0]?.at ?? at,
      `babel-loader now runs Babel 7, and no equivalent is known of this Babel 6 preset: ${[...names].join(', ')}.`,
      UPGRADE,
    );
  }
  if (sources.length === 0 && translation.presets.length === 0) return;

  const carried = files.flatMap(({ data = {} }) => Object.entries(data)).filter(([key]) => CARRIED.includes(key));
  const fields = {
    babelrc: files.length > 0 ? false : undefined,
    ...Object.fromEntries(carried),
    ...fieldsOf(translation),
  };
  const names = files.map((file) => relativePath(context.project.root, file.at?.file.path ?? '')).join(' and ');
  const origin =
    files.length > 0 ? `the equivalent of ${names}, which stays for other tools` : 'the presets that do the same there';
  reportRest(context, item, sources, translation);
  return {
    item,
    fields,
    message: `babel-loader now runs Babel 7, and gets ${origin}.`,
    needs: [...translation.packages],
    // The files that stay still need theirs.
    releases: files.length === 0 ? [...translation.replaced] : [],
  };
}

function runsOnBabel7({ plan }: Context, plugin: string): boolean {
  const [source, version] = ON_BABEL_7.get(plugin) ?? [];
  return source !== undefined && version !== undefined && plan.has(source) && plan.reaches(source, version);
}

function reportRest(context: Context, item: UseItem, sources: BabelSettings[], { kept, lost }: Translation): void {
  const at = originOfUse(item);
  const list = (names: string[]): string => [...new Set(names)].map((name) => `\`${name}\``).join(', ');
  const doubtful = kept.filter((name) => !runsOnBabel7(context, name));
  if (doubtful.length > 0) {
    const hints = [...new Set(doubtful)].flatMap((name) => {
      const [source, version] = ON_BABEL_7.get(name) ?? [];
      return source ? ` ${source} ${version} does, and still runs on Babel 6.` : [];
    });
    context.manual(
      at,
      `These Babel plugins now run on Babel 7: ${list(doubtful)}.`,
      `Move each to a release that supports it.${hints.join('')}`,
    );
  }
  const keys = sources.flatMap(({ data = {}, options }) => (options && !isBabel5(context) ? [] : Object.keys(data)));
  const left = [...lost, ...keys.filter((key) => ![...TRANSLATED, ...CARRIED, ...HARMLESS].includes(key))];
  if (left.length > 0) {
    context.manual(
      at,
      `The Babel 7 options have no equivalent of ${list(left)}.`,
      "Add one to the loader's options, or do without.",
    );
  }
  if (isBabel5(context)) {
    context.note(
      at,
      'With Babel 5, `require()` of a file with only a default export gave that export. Such calls now need `.default`.',
    );
  }
}

/** Babel 5 had no presets: it compiled ES2015, JSX and the proposals from its `stage` on. */
function asBabel6({ plan }: Context, settings: Record<string, unknown>[], usage: Usage): Record<string, unknown>[] {
  const stage = settings.findLast((data) => data.stage !== undefined)?.stage ?? 2;
  const isReact = plan.has('react') || usage.has(/<\/[\w.]*>\s*\)?;?$/m);
  const decorators = Number(stage) <= 1 && usage.has(/^\s*@\w+/m) ? ['transform-decorators-legacy'] : [];
  return [
    { presets: ['es2015', `stage-${String(stage)}`, ...(isReact ? ['react'] : [])], plugins: decorators },
    ...settings,
  ];
}

function usageOf(context: Context, item: UseItem): Usage {
  const application = applicationOf(context);
  const scripts = application.files.filter((file) => SCRIPT.test(file) || file.endsWith('.vue'));
  return {
    has: (syntax) => scripts.some((file) => syntax.test(application.textOf(file))),
    mixesModules: scripts.length === 0 || application.oddities('mixed-exports').length > 0,
    isWrapped: writtenUseItems(item.rule).some(({ name }) => name?.package === 'react-hot-loader'),
    hasBrowserslist: browserslistOf(context.project) !== undefined,
  };
}

function fieldsOf({ presets, plugins, env }: Translation): Fields {
  const filled = (data: unknown): NewValue => {
    if (Array.isArray(data))
      return data.length > 0 ? data.map((item) => (item === UNKNOWN_SETTING ? null : (item as NewValue))) : undefined;
    const fields = Object.entries(isRecord(data) ? data : {}).map(([key, value]) => [key, filled(value)]);
    return fields.length > 0 ? (Object.fromEntries(fields) as Fields) : undefined;
  };
  return { presets: filled(presets), plugins: filled(plugins), env: filled(env) };
}
