// Where the configs and package.json disagree, and releases with a known fault.
import path from 'node:path';
import {
  applicationOf,
  asWritten,
  flatten,
  nameOf,
  NEVER,
  ruleTreeOf,
  type Check,
  type Context,
  formsAt,
  importsThrough,
  isForBrowser,
  isPackageRequest,
  isProduction,
  majorOf,
  originOfPlugin,
  originOfUse,
  type Place,
  pluginsOf,
  stringsOf,
  textsIn,
  truthOf,
  type WholeConfig,
  writtenUseItems,
} from '#kit';
import {
  declarationsOf,
  declaredNames,
  foldersUp,
  inRange,
  manifestUses,
  namesPackage,
  ownManifest,
  readJson,
  releasesFor,
  textFilesOf,
} from '#kit/project';
import { rulesOfConfigs } from './requests.js';

const SECTIONS = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'];

/** What any package.json above these files declares, or is called. */
function declaredAround(files: string[]): Set<string> {
  const folders = new Set(files.flatMap((file) => [...foldersUp(path.dirname(file))]));
  const manifests = [...folders].map((folder) => readJson(path.join(folder, 'package.json')) ?? {});
  return new Set(
    manifests.flatMap((data) => [
      String(data.name),
      ...SECTIONS.flatMap((section) => Object.keys(data[section] ?? {})),
    ]),
  );
}

/** With its own `resolveLoader`, a name need not be that of a package. */
const findsLoadersElsewhere = ({ value }: WholeConfig, { project }: Context): boolean =>
  formsAt(value, 'resolveLoader').some((settings) => settings.kind !== 'object' && settings.kind !== 'primitive') ||
  ['alias', 'plugins'].some((key) => formsAt(value, `resolveLoader.${key}`).length > 0) ||
  ['modules', 'root', 'fallback', 'modulesDirectories']
    .flatMap((key) => formsAt(value, `resolveLoader.${key}`))
    .some(
      (form) =>
        !stringsOf(form)?.every(
          (folder) => path.resolve(project.root, folder) === path.join(project.root, 'node_modules'),
        ),
    );

export const undeclaredPackage: Check = {
  id: 'undeclared-package',
  description: 'A loader or plugin that package.json does not declare.',
  *run(context) {
    const { project, evaluations } = context;
    if (!ownManifest(project)) return;
    const files = evaluations.flatMap((evaluation) => evaluation.files);
    const declared = declaredAround([path.join(project.root, 'package.json'), ...files.map((file) => file.path)]);
    const places = new Map<string, Place[]>();
    const add = (name: string | undefined, at: Place): void => {
      // In webpack 1, and with `moduleExtensions`, either spelling finds the package.
      const spellings = [name, `${name}-loader`, name?.replace(/-loader$/, '')];
      const isLacking =
        name &&
        /^(@[\w.-]+\/)?\w[\w.-]*$/.test(name) &&
        !spellings.slice(0, context.plan.from < 2 ? 3 : 2).some((each) => each && declared.has(each));
      if (isLacking && name !== 'webpack') places.set(name, [...(places.get(name) ?? []), at]);
    };
    // A host, or a package that brings webpack along, brings loaders and plugins too.
    const isSupplied = !declared.has('webpack') && !declared.has('@rspack/core');
    for (const config of isSupplied ? [] : context.configs.filter(({ host }) => !host)) {
      for (const { plugin } of pluginsOf(config).matches)
        add(plugin.package, (plugin.value.kind === 'external' && plugin.value.importedAt) || originOfPlugin(plugin));
      for (const item of findsLoadersElsewhere(config, context)
        ? []
        : context.rulesOf(config).flatMap(writtenUseItems)) {
        const { package: name, request = '' } = item.name ?? {};
        if (!name || declared.has(name) || !(isPackageRequest(request) || 'request' in item.loader)) continue;
        // A helper makes up rules for languages that the project does not use.
        if (files.some((file) => namesPackage(file, name, true)) || importsThrough(context, item.rule).length > 0)
          add(name, originOfUse(item));
      }
    }
    for (const [name, at] of places) {
      yield {
        at,
        message: `The config uses \`${name}\`, which package.json does not declare, so it is there only if another package brings it along.`,
        next: 'Add it to `devDependencies`, or take out what uses it.',
      };
    }
  },
};

const LOADER_OR_PLUGIN = /-loader$|webpack-plugin$|^webpack-.*plugin$/;
/** These make rules of their own for whichever loaders are installed. */
const TOOLKITS =
  /^(@(vue\/cli|storybook|kadira|symfony|angular|nestjs|nx|nrwl|rails|neutrinojs|docusaurus|quasar|cypress|nuxt|wordpress|electron-forge|vuepress|roots)|(laravel-mix|shakapacker|next|nuxt|gatsby|react-scripts|razzle|poi|nwb|vuepress|electron-webpack|storybook|bootstrap-loader|hjs-webpack|webpack-blocks|vue-styleguidist)$)/;

export const unusedPackage: Check = {
  id: 'unused-package',
  description: 'A declared loader or plugin that nothing uses.',
  *run(context) {
    const { project, plan, catalogue, evaluations } = context;
    const manifest = ownManifest(project);
    const declared = manifest ? declaredNames(manifest) : [];
    const configs = evaluations.flatMap((evaluation) => evaluation.configs);
    const items = rulesOfConfigs(context).flatMap(writtenUseItems);
    const isHidden =
      configs.some(
        (config) =>
          config.host ||
          flatten(ruleTreeOf(config, plan.from)).some(
            ({ kind, when }) => kind === 'unseen' && asWritten(when) !== NEVER,
          ),
      ) || items.some(({ name }) => !name);
    if (!manifest || isHidden || project.foreignConfigs?.length || declared.some((name) => TOOLKITS.test(name))) return;
    const inConfigs = new Set([
      ...context.uses().map(({ name }) => name?.package),
      ...evaluations.flatMap(({ references }) => references.map((each) => each.package)),
    ]);
    // Up to 14, vue-loader picks a loader for each block of a component by itself.
    const picksLoaders = plan.has('vue-loader') && !plan.reaches('vue-loader', 15);
    const candidates = declared.filter(
      (name) => LOADER_OR_PLUGIN.test(name) && !inConfigs.has(name) && !(picksLoaders && name.endsWith('-loader')),
    );
    const isLoadedBy = (name: string, other: string): boolean =>
      catalogue.get(name)?.loadedBy?.includes(other) === true ||
      plan.current(other)?.peers?.[name] !== undefined ||
      // Where no lock file lists peers, these are the usual ones.
      (inConfigs.has(other) &&
        (name === 'file-loader'
          ? /url|image|responsive|svg/
          : name === 'html-webpack-plugin'
            ? /html|favicons|manifest/
            : /^$/
        ).test(other ?? ''));
    const files =
      candidates.length > 0
        ? [
            ...evaluations.flatMap((each) => each.files),
            ...textFilesOf(project, [], /\.(mdx|astro|jade|php|rb|py|toml|cjsx|ls|es6?)$|^Dockerfile/),
          ]
        : [];
    for (const name of candidates) {
      const isNamed = files.some((file) => namesPackage(file, name, plan.from < 4));
      if (isNamed || manifestUses(project, name) || declared.some((other) => isLoadedBy(name, other))) continue;
      const entries = declarationsOf(manifest, name);
      yield {
        at: entries,
        message: `package.json declares \`${name}\`, which nothing in the project uses.`,
        next: 'Remove it, and install again.',
        fix: (edit) => entries.forEach((entry) => edit.remove(entry)),
      };
    }
  },
};

/** Whether a config meets the fault of a package's bad releases. For any other package, having it is enough. */
const MEETS: Record<string, (config: WholeConfig, context: Context) => boolean> = {
  webpack(config, context) {
    const { value } = config;
    const react = majorOf(context.plan.current('react-dom')?.version ?? '0');
    const minifies = formsAt(value, 'optimization.minimize').map(truthOf);
    const minimizers = formsAt(value, 'optimization.minimizer');
    const isDefault =
      minimizers.length === 0 ||
      minimizers.some((list) => list.kind === 'array' && list.items.some((item) => textsIn(item.value).length > 0));
    const isOn = minifies.length > 0 ? minifies.includes(true) : isProduction(value);
    const isReplaced =
      formsAt(value, 'resolve.alias.react-dom').length + formsAt(value, 'externals.react-dom').length > 0;
    const isBundled = (): boolean =>
      applicationOf(context, config).imports.some(({ target }) => /^react-dom(\/client)?$/.test(target));
    return react >= 16 && react <= 18 && isOn && isDefault && !isReplaced && isForBrowser(config) && isBundled();
  },
};

export const badRelease: Check = {
  id: 'bad-release',
  description: 'A release with a known fault, where this config meets that fault.',
  *run(context) {
    const { catalogue, plan } = context;
    for (const { name, bad = [] } of catalogue.values()) {
      // With no lock file and no install, this is the oldest that the range allows.
      const { version, declaration } = (bad.length > 0 && plan.current(name)) || {};
      const fault = version === undefined ? undefined : bad.find(({ versions }) => inRange(version, versions));
      const config =
        fault && context.configs.find((each) => !Object.hasOwn(MEETS, name) || MEETS[name]?.(each, context));
      if (!fault || !config) continue;
      const sound = releasesFor(catalogue, name, plan.after('webpack') ?? '5.0.0')[0]?.version;
      yield {
        at: [declaration && declarationsOf(declaration.manifest, name)[0], config.value],
        message: `${name} ${version} has a fault that ${nameOf(context, config.file.path)} meets: ${fault.why}.`,
        next: sound ? `Declare \`"${name}": "~${sound}"\`, and install again.` : 'Move to another release.',
      };
    }
  },
};
