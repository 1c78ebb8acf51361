import type { Transform } from '../../src/migrate/transform.js';
import { clean } from './clean.js';
import { copy } from './copy.js';
import { css } from './css.js';
import { oldExperiments, sourceMap, threads } from './loaders.js';
import { minify } from './minify.js';
import { dotenv, html, manifest, progress } from './plugins.js';
import { tsconfig } from './tsconfig.js';
import { typescript } from './typescript.js';

export const nativeTransforms: Transform[] = [
  clean,
  copy,
  dotenv,
  manifest,
  tsconfig,
  sourceMap,
  css,
  html,
  typescript,
  minify,
  progress,
  threads,
  oldExperiments,
];
