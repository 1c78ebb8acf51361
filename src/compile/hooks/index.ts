// Built as one CommonJS file, which the small files in ../entries share.
import Module from 'node:module';
import { INSIDE_VARIABLE } from '../protocol.js';
import { hookJestConfig } from './jest.js';
import { hookNode } from './node.js';

export { preset, resolver, transformer } from './jest.js';

const JEST_CONFIG = /[\\/]jest-config[\\/]build[\\/]index\.js$/;

export function register(): void {
  if (!process.env[INSIDE_VARIABLE]) hookNode();
}

/** For every process under `exec --compile`, which may turn out to be jest. */
export function preload(): void {
  if (process.env[INSIDE_VARIABLE]) return;
  hookNode();
  const prototype = Module.prototype as NodeJS.Module & { load(file: string): void };
  const { load } = prototype;
  prototype.load = function (this: NodeJS.Module, file: string): void {
    load.call(this, file);
    if (JEST_CONFIG.test(file)) hookJestConfig(this);
  };
}
