// The parts of Babel 7 that a translated Babel 6 config can need.
import { definePackage } from '#kit';
import type { Release } from '#kit/project';

const RELEASES: Record<string, Release> = {
  '@babel/core': { version: '7.29.21', node: '6.9' },
  '@babel/preset-env': { version: '7.29.20', node: '6.9' },
  '@babel/preset-react': { version: '7.27.1', node: '6.9' },
  '@babel/preset-flow': { version: '7.27.1', node: '6.9' },
  '@babel/register': { version: '7.27.1', node: '6.9' },
  '@babel/runtime': { version: '7.27.1', node: '6.9' },
  '@babel/runtime-corejs2': { version: '7.27.1', node: '6.9' },
  '@babel/plugin-proposal-decorators': { version: '7.27.1', node: '6.9' },
  '@babel/plugin-proposal-do-expressions': { version: '7.27.1', node: '6.9' },
  '@babel/plugin-proposal-export-default-from': { version: '7.27.1', node: '6.9' },
  '@babel/plugin-proposal-function-bind': { version: '7.27.1', node: '6.9' },
  '@babel/plugin-transform-runtime': { version: '7.27.1', node: '6.9' },
  '@babel/plugin-transform-modules-commonjs': { version: '7.27.1', node: '6.9' },
  '@babel/plugin-transform-react-jsx': { version: '7.27.1', node: '6.9' },
  '@babel/plugin-transform-object-assign': { version: '7.27.1', node: '6.9' },
  '@babel/plugin-transform-flow-strip-types': { version: '7.27.1', node: '6.9' },
  '@babel/plugin-transform-react-constant-elements': { version: '7.27.1', node: '6.9' },
  '@babel/plugin-transform-react-inline-elements': { version: '7.27.1', node: '6.9' },
};

export default Object.entries(RELEASES).map(([name, release]) =>
  definePackage(name, { releases: [release], keep: { 5: '*' } }),
);
