// Other people's plugins: those that run under Rspack, those that have a twin for it, and the rest.
import { code, copyOf } from '../../src/edit/code.js';
import type { Context, MigrationEditor } from '../../src/migrate/transform.js';
import { ownManifest } from '../../src/project/manifest.js';
import { lastWebpack, releasesFor } from '../../src/project/versions/table.js';
import { originOfUse } from '../../src/rules/use-items.js';
import { stringOf } from '../../src/values/entries.js';
import type { External } from '../../src/values/value.js';
import { renameLoader } from '../companions/shared/rewrite.js';
import { declarationsOf, rangeFor } from '../dependencies/manifest-edit.js';
import { instancesIn, oncePerPlace } from '../shared/instances.js';
import { bindingOf, type ImportSite, importSitesOf, setSource } from './import-sites.js';
import { importMain } from './import-main.js';
import { CORE, toRspack } from './rspack.js';

/** Each built a project under Rspack 2 with no webpack installed, from this version on. */
const RUN_ALONE: Partial<Record<string, string>> = {
  // `rs-html` moves it to a release that does.
  'html-webpack-plugin': '0',
  'clean-webpack-plugin': '3',
  'webpack-manifest-plugin': '6',
  'terser-webpack-plugin': '5.3',
  'css-minimizer-webpack-plugin': '3',
  'dotenv-webpack': '8',
  'compression-webpack-plugin': '11',
  'webpack-bundle-analyzer': '4',
  'case-sensitive-paths-webpack-plugin': '2.4',
  'node-polyfill-webpack-plugin': '4',
  'webpack-assets-manifest': '5',
  'assets-webpack-plugin': '7',
  'webpack-bundle-tracker': '3',
  'webpack-stats-plugin': '1',
};

/** Replaced by other transforms. */
const BUILT_IN = ['webpack', CORE, 'mini-css-extract-plugin', 'copy-webpack-plugin'];

const NO_TWIN: Partial<Record<string, string>> = {
  'workbox-webpack-plugin': 'Run workbox-build on the output, or use a fork of the plugin that supports Rspack.',
  'webpack-subresource-integrity': 'Use `rspack.SubresourceIntegrityPlugin`.',
  'circular-dependency-plugin': 'Use `rspack.CircularCheckRspackPlugin`.',
  'progress-bar-webpack-plugin': 'Use `rspack.ProgressPlugin`.',
  'speed-measure-webpack-plugin': 'Remove it.',
};

interface Twin {
  to: string;
  /** The named export that stands for the old default export. Without it, the exports are the same. */
  export?: string;
  if?: (context: Context) => boolean;
}

const TWINS: Record<string, Twin> = {
  'fork-ts-checker-webpack-plugin': { to: 'ts-checker-rspack-plugin', export: 'TsCheckerRspackPlugin' },
  '@pmmmwh/react-refresh-webpack-plugin': { to: '@rspack/plugin-react-refresh', export: 'ReactRefreshRspackPlugin' },
  'webpack-chain': { to: 'rspack-chain', export: 'RspackChain' },
  'webpack-manifest-plugin': {
    to: 'rspack-manifest-plugin',
    if: ({ plan }) => !plan.reaches('webpack-manifest-plugin', 6),
  },
  'vue-loader': { to: 'rspack-vue-loader', if: ({ plan }) => plan.reaches('vue-loader', 16) },
  'eslint-webpack-plugin': { to: 'eslint-rspack-plugin', if: ({ plan }) => plan.reaches('eslint', 9) },
};

const twinOf = (context: Context, name: string): Twin | undefined =>
  Object.hasOwn(TWINS, name) && TWINS[name]?.if?.(context) !== false ? TWINS[name] : undefined;

const isForRspack = ({ package: name, request }: External): boolean =>
  /rspack/.test(request) || name.startsWith('unplugin-');

/** Plugins from packages that are not known to run without webpack. */
export function pluginsNeedingWebpack(context: Context): External[] {
  const { plan } = context;
  const isKnown = (plugin: External): boolean => {
    const { package: name } = plugin;
    const since = Object.hasOwn(RUN_ALONE, name) ? RUN_ALONE[name] : undefined;
    const runsAlone = since !== undefined && (!plan.after(name) || plan.reaches(name, since));
    return runsAlone || BUILT_IN.includes(name) || isForRspack(plugin) || twinOf(context, name) !== undefined;
  };
  return oncePerPlace(
    context.configs.flatMap((config) => instancesIn(config, (plugin) => !isKnown(plugin))).map(({ value }) => value),
  );
}

function importTwin(edit: MigrationEditor, site: ImportSite, twin: Twin): void {
  if (twin.export) return importMain(edit, site, { request: twin.to, export: twin.export });
  setSource(edit, site, twin.to);
  // It is an ES module, whose default export `require` does not unwrap.
  if (twin.to === 'eslint-rspack-plugin' && site.node.type === 'CallExpression' && bindingOf(site))
    edit.replace(site, code`${copyOf(site)}.default`);
}

export const ecosystem = toRspack({
  id: 'rs-ecosystem',
  description: 'Moves plugins and loaders to their Rspack editions, and reports the plugins that may not run.',

  run(context) {
    for (const name of Object.keys(TWINS)) {
      const twin = twinOf(context, name);
      if (!twin) continue;
      const swap = (apply: (edit: MigrationEditor) => void) => (edit: MigrationEditor) => {
        apply(edit);
        edit.needs(twin.to);
        edit.releases(name);
      };
      const message = `Replaced ${name} with ${twin.to}.`;
      for (const site of importSitesOf(context, name))
        context.change(
          site,
          message,
          swap((edit) => importTwin(edit, site, twin)),
        );
      for (const item of context.uses(name))
        context.change(
          originOfUse(item),
          message,
          swap((edit) => renameLoader(edit, item, twin.to)),
        );
    }
    for (const site of importSitesOf(context, /^unplugin-[\w-]+\/webpack$/)) {
      const request = site.source.value.replace(/webpack$/, 'rspack');
      context.change(site, `Rspack's edition of the plugin is \`${request}\`.`, (edit) =>
        setSource(edit, site, request),
      );
    }
    for (const plugin of pluginsNeedingWebpack(context)) {
      const next = Object.hasOwn(NO_TWIN, plugin.package) ? NO_TWIN[plugin.package] : undefined;
      if (next) context.manual(plugin, `${plugin.package} relies on parts of webpack that Rspack lacks.`, next);
      else
        context.note(
          plugin,
          `${plugin.package} is not known to run under Rspack, and may load webpack, which stays installed. \`migrate --verify\` shows whether it builds.`,
        );
    }
  },
});

const HTML = 'html-webpack-plugin';

export const html = toRspack({
  id: 'rs-html',
  description: `Keeps ${HTML}, whose templates the built-in plugin does not fully support, at a release for Rspack.`,
  stage: 'manifest',
  run({ plan, project, change }) {
    const manifest = ownManifest(project);
    const version = releasesFor(HTML, lastWebpack(5))[0]?.[0];
    if (!manifest || !version || plan.reaches(HTML, '5.6.0')) return;
    for (const entry of declarationsOf(manifest, HTML)) {
      const range = rangeFor({ version }, manifest, stringOf(entry.value));
      if (range !== stringOf(entry.value))
        change(entry, `Moved \`${HTML}\` to \`${range}\`, which supports Rspack.`, (edit) =>
          edit.replace(entry, range),
        );
    }
  },
});
