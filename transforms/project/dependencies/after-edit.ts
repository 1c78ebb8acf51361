// What `edit` and `run` need to know of packages.
import { majorOf, type Transform } from '#kit';
import { packagesInConfigs } from './config-packages.js';

/** A project needs its bundler whether or not a config imports it. */
const BUNDLER = /^(webpack(-cli|-dev-server)?|@rspack\/.*)$/;

/** Tells `dependencies` which packages an edit has brought into the configs, and which it has taken out. */
export const packagesOfEdit = (added: string[], dropped: string[]): Transform => ({
  id: 'packages-of-edit',
  description: 'Declares the packages that an edit needs, and drops those that it leaves unused',
  run(context) {
    const inConfigs = packagesInConfigs(context);
    const gone = dropped.filter((name) => !inConfigs.has(name) && !BUNDLER.test(name));
    const helpers = [...context.catalogue.values()].filter(({ loadedBy }) =>
      loadedBy?.some((name) => gone.includes(name)),
    );
    const isSupplied = (name: string): boolean => context.plan.hosted && BUNDLER.test(name);
    context.change(undefined, 'The edit changes which packages the configs use.', (edit) => {
      for (const name of added) if (inConfigs.has(name) && !isSupplied(name)) edit.needs(name);
      for (const name of [...gone, ...helpers.map((helper) => helper.name)]) edit.releases(name);
    });
  },
});

/** The packages whose plugins are named exports, each from a major on. */
const NAMED_EXPORTS: Record<string, [RegExp, number]> = {
  webpack: [/Plugin$/, 1],
  '@rspack/core': [/Plugin$/, 0],
  'clean-webpack-plugin': [/^CleanWebpackPlugin$/, 3],
  'esbuild-loader': [/^EsbuildPlugin$/, 3],
  'purgecss-webpack-plugin': [/^PurgeCSSPlugin$/, 5],
  'vue-loader': [/^VueLoaderPlugin$/, 15],
  'webpack-bundle-analyzer': [/^BundleAnalyzerPlugin$/, 1],
  'webpack-manifest-plugin': [/^WebpackManifestPlugin$/, 3],
  'webpack-subresource-integrity': [/^SubresourceIntegrityPlugin$/, 5],
  'workbox-webpack-plugin': [/^(GenerateSW|InjectManifest)$/, 3],
};

/** With no version, the package is taken to be new. */
export function isNamedExport(name: string, request: string, version?: string): boolean {
  const [names, since = 0] = (Object.hasOwn(NAMED_EXPORTS, request) && NAMED_EXPORTS[request]) || [];
  return names !== undefined && names.test(name) && (version === undefined || majorOf(version) >= since);
}
