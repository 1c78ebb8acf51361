import type { Transform } from '#kit';
import { es5 } from './es5.js';
import { nodeEmpty } from './node-empty.js';
import { nodeGlobals, nodePolyfills } from './node-polyfills.js';
import { dirname, fullySpecified, wasmType, webpack1Sources, webpack4Sources } from './source-parsing.js';
import { strayTypes } from './stray-types.js';

export const applicationTransforms: Transform[] = [
  webpack1Sources,
  nodeEmpty,
  nodePolyfills,
  nodeGlobals,
  fullySpecified,
  es5,
  dirname,
  webpack4Sources,
  wasmType,
  strayTypes,
];
