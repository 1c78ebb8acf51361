// Other people's plugins: those that run under Rspack, those that have a twin for it, and the rest.
import {
  code,
  type Context,
  copyOf,
  type External,
  instancesIn,
  type MigrationEditor,
  oncePerPlace,
  originOfUse,
  renameLoader,
  stringOf,
  type Transform,
  type UnderRspack,
} from '#kit';
import { declarationsOf, lastWebpack, ownManifest, rangeFor, releasesFor } from '#kit/project';
import { importMain } from './import-main.js';
import { bindingOf, type ImportSite, importSitesOf, setSource } from './import-sites.js';

type Twin = NonNullable<UnderRspack['twin']>;

function twinOf({ catalogue, plan }: Context, name: string): Twin | undefined {
  const twin = catalogue.get(name)?.rspack?.twin;
  return twin?.if?.(plan) === false ? undefined : twin;
}

const isForRspack = ({ package: name, request }: External): boolean =>
  /rspack/.test(request) || name.startsWith('unplugin-');

/** Plugins from packages that are not known to run without webpack. */
export function pluginsNeedingWebpack(context: Context): External[] {
  const { plan } = context;
  const isKnown = (plugin: External): boolean => {
    const { package: name } = plugin;
    const { worksFrom: since, builtIn = false } = context.catalogue.get(name)?.rspack ?? {};
    const runsAlone = since !== undefined && (!plan.after(name) || plan.reaches(name, since));
    return runsAlone || builtIn || isForRspack(plugin) || twinOf(context, name) !== undefined;
  };
  return oncePerPlace(
    context.configs.flatMap((config) => instancesIn(config, (plugin) => !isKnown(plugin))).map(({ value }) => value),
  );
}

function importTwin(edit: MigrationEditor, site: ImportSite, twin: Twin): void {
  if (twin.export) return importMain(edit, site, { request: twin.name, export: twin.export });
  setSource(edit, site, twin.name);
  // It is an ES module, whose default export `require` does not unwrap.
  if (twin.isEsm && site.node.type === 'CallExpression' && bindingOf(site))
    edit.replace(site, code`${copyOf(site)}.default`);
}

export const ecosystem: Transform = {
  id: 'rs-ecosystem',
  description: 'Moves plugins and loaders to their Rspack editions, and reports the plugins that may not run.',

  run(context) {
    for (const name of context.catalogue.keys()) {
      const twin = twinOf(context, name);
      if (!twin) continue;
      const swap = (apply: (edit: MigrationEditor) => void) => (edit: MigrationEditor) => {
        apply(edit);
        edit.needs(twin.name);
        edit.releases(name);
      };
      const message = `Replaced ${name} with ${twin.name}.`;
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
          swap((edit) => renameLoader(edit, item, twin.name)),
        );
    }
    for (const site of importSitesOf(context, /^unplugin-[\w-]+\/webpack$/)) {
      const request = site.source.value.replace(/webpack$/, 'rspack');
      context.change(site, `Rspack's edition of the plugin is \`${request}\`.`, (edit) =>
        setSource(edit, site, request),
      );
    }
    for (const item of context.uses()) {
      const name = item.name?.package ?? '';
      const next = context.catalogue.get(name)?.rspack?.unsupported;
      if (next) context.manual(originOfUse(item), `${name} relies on parts of webpack that Rspack lacks.`, next);
    }
    for (const plugin of pluginsNeedingWebpack(context)) {
      const next = context.catalogue.get(plugin.package)?.rspack?.unsupported;
      if (next) context.manual(plugin, `${plugin.package} relies on parts of webpack that Rspack lacks.`, next);
      else
        context.note(
          plugin,
          `${plugin.package} is not known to run under Rspack, and may load webpack, which stays installed. \`migrate --verify\` shows whether it builds.`,
        );
    }
  },
};

const HTML = 'html-webpack-plugin';

export const html: Transform = {
  id: 'rs-html',
  description: `Keeps ${HTML}, whose templates the built-in plugin does not fully support, at a release for Rspack.`,
  stage: 'manifest',
  run({ plan, project, catalogue, change }) {
    const manifest = ownManifest(project);
    const version = releasesFor(catalogue, HTML, lastWebpack(catalogue, 5))[0]?.version;
    if (!manifest || !version || plan.reaches(HTML, '5.6.0')) return;
    for (const entry of declarationsOf(manifest, HTML)) {
      const range = rangeFor({ version }, manifest, stringOf(entry.value));
      if (range !== stringOf(entry.value))
        change(entry, `Moved \`${HTML}\` to \`${range}\`, which supports Rspack.`, (edit) =>
          edit.replace(entry, range),
        );
    }
  },
};
