import type { Context, Transform } from '#kit';
import { declaredNames, ownManifest, webpackInvocations } from '#kit/project';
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

export const packages: Transform = {
  id: 'rs-packages',
  description: "Puts Rspack's packages in the place of webpack's.",
  run(context) {
    const manifest = ownManifest(context.project);
    const declared = manifest ? declaredNames(manifest) : [];
    const missing = neededPackages(context).filter((name) => !context.plan.has(name) && !declared.includes(name));
    if (missing.length === 0 || !manifest) return;
    const keepsWebpack = pluginsNeedingWebpack(context).length > 0;
    context.change(context.configs[0]?.value, 'The project now builds with Rspack.', (edit) => {
      for (const name of missing) edit.needs(name);
      for (const { name, rspack } of context.catalogue.values()) if (rspack?.unneeded) edit.releases(name);
      if (!keepsWebpack) edit.releases('webpack');
    });
  },
};
