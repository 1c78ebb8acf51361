import path from 'node:path';
import type { Context, Transform } from '#kit';
import {
  declarationsOf,
  declaredNames,
  installedFolderOf,
  ownManifest,
  readJson,
  readText,
  webpackInvocations,
} from '#kit/project';
import { CORE, RSPACK_SERVER, rspackPlugins } from './rspack.js';
import { pluginsNeedingWebpack } from './third-party.js';

function neededPackages(context: Context): string[] {
  const { plan, project } = context;
  const invocations = webpackInvocations(project);
  const isRunByHand = plan.has('webpack-cli') || !project.buildScripts?.length;
  const federates =
    context.calls('webpack', 'container.ModuleFederationPlugin').length > 0 ||
    rspackPlugins(context, 'container.ModuleFederationPlugin').length > 0;
  return [
    CORE,
    ...(invocations.length > 0 || isRunByHand ? ['@rspack/cli'] : []),
    ...(invocations.some(({ serve }) => serve) || plan.has('webpack-dev-server') ? [RSPACK_SERVER] : []),
    ...(federates ? ['@module-federation/runtime-tools'] : []),
  ];
}

/** Yarn installs no peer, so webpack has to stay for a loader that loads it. */
function loadersNeedWebpack({ uses, catalogue, project }: Context): boolean {
  return [...new Set(uses().flatMap(({ name }) => name?.package ?? []))].some((name) => {
    const known = catalogue.get(name);
    if (known) return known.rspack?.loadsWebpack === true;
    const folder = installedFolderOf(project.root, name);
    if (!folder) return false;
    const main = path.join(folder, String(readJson(path.join(folder, 'package.json'))?.main ?? ''));
    // A `cjs.js` only passes on the index beside it.
    const files = [main, `${main}.js`, path.join(main, 'index.js'), path.join(main, '../index.js')];
    return files.some((file) => /\brequire\(['"]webpack['"/]/.test(readText(file) ?? ''));
  });
}

/** Tools that load webpack to run the config, each with what to do. */
const RUNNERS: Record<string, string> = {
  'grunt-webpack': 'Run `rspack build` from the task instead.',
  'gulp-webpack': 'Call `rspack(config, callback)` in the task instead.',
  'webpack-stream': 'Call `rspack(config, callback)` in the task instead.',
  'parallel-webpack': 'Run `rspack build`, which builds the configs of a list side by side.',
  'serverless-webpack': 'Build with `rspack build`, and give Serverless the result.',
};

/** webpack-stream takes another compiler as its second argument. */
function runnersIn({ plan, calls }: Context): string[] {
  const isGivenCompiler = (name: string): boolean =>
    calls(name).length > 0 && calls(name).every(({ call }) => call?.args[1]?.kind === 'external');
  return Object.keys(RUNNERS).filter((name) => plan.has(name) && !isGivenCompiler(name));
}

export const packages: Transform = {
  id: 'rs-packages',
  description: "Puts Rspack's packages in the place of webpack's.",
  run(context) {
    const manifest = ownManifest(context.project);
    const declared = manifest ? declaredNames(manifest) : [];
    const runners = runnersIn(context);
    for (const name of runners)
      context.manual(
        manifest && declarationsOf(manifest, name)[0],
        `${name} runs webpack itself, and would be given a config that is written for Rspack.`,
        RUNNERS[name] ?? '',
      );
    const missing = neededPackages(context).filter((name) => !context.plan.has(name) && !declared.includes(name));
    if (missing.length === 0 || !manifest) return;
    const keepsWebpack = runners.length > 0 || pluginsNeedingWebpack(context).length > 0 || loadersNeedWebpack(context);
    context.change(context.configs[0]?.value, 'The project now builds with Rspack.', (edit) => {
      for (const name of missing) edit.needs(name);
      for (const { name, rspack } of context.catalogue.values()) if (rspack?.unneeded) edit.releases(name);
      if (!keepsWebpack) edit.releases('webpack');
    });
  },
};
