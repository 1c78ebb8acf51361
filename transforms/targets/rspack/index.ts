import { defineTarget, DEV_SERVER } from '#kit';
import { declaredNames, ownManifest, programName, type Project, scriptsOf } from '#kit/project';
import { configName } from './config-name.js';
import { defaults, typescript } from './defaults.js';
import { devServer } from './dev-server.js';
import { imports } from './imports.js';
import { lightningCss, minimizers } from './minimizers.js';
import { cache, css, dataUrls, library, moduleIds, ruleKeys, tsconfig } from './options.js';
import { packages } from './packages.js';
import { copy, cssExtract, missingPlugins } from './plugins.js';
import { CORE } from './rspack.js';
import { scripts } from './scripts.js';
import { swc } from './swc.js';
import { ecosystem, html } from './third-party.js';
import { movedKeys, unsupported } from './unsupported.js';

/** Whether the project's scripts run Rspack or, with no such script, it is the only bundler declared. */
function isInUse(project: Project): boolean {
  const manifest = ownManifest(project);
  const declared = manifest ? declaredNames(manifest) : [];
  if (!declared.includes(CORE)) return false;
  const programs = scriptsOf(manifest?.data).flatMap(({ steps }) => steps.flatMap(({ bundler }) => bundler ?? []));
  return programs.length > 0 ? programs.every((word) => programName(word) === 'rspack') : !declared.includes('webpack');
}

export default defineTarget({
  name: 'rspack',
  title: 'Rspack',
  versions: 'webpack 5 → Rspack 2',
  bundler: CORE,
  // Its dev server takes the options of a recent webpack-dev-server.
  moves: [DEV_SERVER],
  alongWith: ['dependencies'],
  isInUse,
  transforms: [
    imports,
    packages,
    scripts,
    library,
    cssExtract,
    copy,
    minimizers,
    lightningCss,
    missingPlugins,
    ecosystem,
    html,
    swc,
    css,
    cache,
    tsconfig,
    moduleIds,
    movedKeys,
    ruleKeys,
    dataUrls,
    devServer,
    configName,
    defaults,
    typescript,
    unsupported,
  ],
});
