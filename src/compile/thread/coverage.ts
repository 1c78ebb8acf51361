// jest would count the helpers and branches that loaders add, so the counters go in as early as they can.
import type { PluginItem } from '@babel/core';
import type { NormalModule } from 'webpack';
import { isScript } from '../names.js';
import type { Coverage, SourceMap } from '../protocol.js';
import { addBabelPlugin } from './adapt-loaders.js';
import { fileOf } from './bundler.js';

export function counterPlugin({ plugin, cwd }: Coverage, inputSourceMap?: SourceMap): PluginItem {
  // jest has already chosen the files.
  return [plugin, { cwd, exclude: [], extension: false, compact: false, useInlineSourceMaps: false, inputSourceMap }];
}

/** Into the source itself, as under babel-jest. That needs Babel to be the first loader. */
export const countInLoader = (module: NormalModule, coverage: Coverage): boolean =>
  isScript(fileOf(module)) && addBabelPlugin(module, counterPlugin(coverage));

/** A file has one set of counters. Of a component, it is in the script. */
export function holdsCode(module: NormalModule, file: string, map: SourceMap | undefined): boolean {
  return (
    fileOf(module) === file && (map !== undefined || isScript(file)) && !/[?&]type=(?!script)/.test(module.resource)
  );
}
