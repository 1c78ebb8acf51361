import type { Transform } from '../../src/migrate/transform.js';
import { configName } from './config-name.js';
import { defaults } from './defaults.js';
import { devServer } from './dev-server.js';
import { imports } from './imports.js';
import { lightningCss, minimizers } from './minimizers.js';
import { cache, css, dataUrls, library, moduleIds, ruleKeys, tsconfig } from './options.js';
import { packages } from './packages.js';
import { copy, cssExtract, missingPlugins } from './plugins.js';
import { scripts } from './scripts.js';
import { swc } from './swc.js';
import { ecosystem, html } from './third-party.js';
import { movedKeys, unsupported } from './unsupported.js';

export const rspackTransforms: Transform[] = [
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
  unsupported,
];
