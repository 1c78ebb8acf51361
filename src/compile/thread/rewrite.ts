// Makes what the loaders gave into a module that Node can run by itself.
import type { PluginItem, TransformOptions } from '@babel/core';
import type { NormalModule } from 'webpack';
import { InputError } from '../../source/errors.js';
import { endingOf, isScript } from '../names.js';
import type { Compiled, SourceMap } from '../protocol.js';
import { toCommonjs, transformAsync } from './babel.js';
import { type Bundler, fileOf } from './bundler.js';
import { locationIn } from './failures.js';
import { hoistMocks } from './hoist-mocks.js';
import { isClaimed, type ModuleSource, publicPathOf } from './module-source.js';
import { textOf } from './reads.js';
import { type Linker, requests } from './requests.js';
import { substitute } from './substitute.js';

const COMMONJS: PluginItem = [toCommonjs, { allowCommonJSExports: true }];

/** What the loaders gave is not JavaScript. */
export class ParseFailure extends InputError {}

export interface Rewriting {
  bundler: Bundler;
  module: NormalModule;
  source: ModuleSource;
  linker: Omit<Linker, 'found'>;
  /** Adds coverage counters. */
  counter?: PluginItem;
  dontKeep(): void;
}

export async function rewrite({ bundler, module, source, linker, counter, dontKeep }: Rewriting): Promise<Compiled> {
  const file = fileOf(module);
  const { format } = linker;
  if (!module.buildInfo?.cacheable) dontKeep();
  const found: Linker['found'] = {};
  const variables = {
    __webpack_public_path__: JSON.stringify(publicPathOf(bundler)),
    __webpack_nonce__: 'undefined',
    __resourceQuery: JSON.stringify(/\?.*/s.exec(module.resource)?.[0] ?? ''),
  };
  const plugins: PluginItem[] = [
    ...(counter ? [counter] : []),
    substitute({ definitions: bundler.definitions, use: { module, dontKeep }, variables, format }),
    requests({ ...linker, found }),
    ...(format === 'commonjs' && source.code.includes('jest') ? [hoistMocks()] : []),
    ...(format === 'commonjs' ? [COMMONJS] : []),
  ];
  const isMapped = source.map !== undefined || isScript(file);
  try {
    const result = await transformAsync(source.code, {
      filename: file,
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      highlightCode: false,
      compact: false,
      sourceType: 'unambiguous',
      parserOpts: { allowReturnOutsideFunction: true },
      sourceMaps: isMapped,
      sourceFileName: file,
      inputSourceMap: (source.map ?? false) as TransformOptions['inputSourceMap'],
      shouldPrintComment: (comment) => !/^[#@] sourceMappingURL=/.test(comment),
      plugins,
    });
    const { sources = [file], names = [], mappings = '' } = result?.map ?? {};
    const sourcesContent = sources.map((name) => (name === file && isMapped ? textOf(file) : null));
    const map: SourceMap = { version: 3, sources, sourcesContent, names, mappings };
    return { code: result?.code ?? '', map, ...found };
  } catch (error) {
    const thrown = error as Error;
    // Babel puts the file's name before every message.
    thrown.message = thrown.message.replace(`${file}: `, '');
    throw thrown instanceof InputError ? thrown : located(thrown, module, source);
  }
}

function located(
  error: Error & { code?: string; loc?: { line: number; column: number } },
  module: NormalModule,
  { map }: ModuleSource,
): InputError {
  const file = fileOf(module);
  const location = locationIn(file, map, error.loc ?? { line: 1 });
  const message = error.message.replace(/:? \(\d+:\d+\)[^]*|\n[^]*/, '');
  const text = textOf(file);
  if (error.code !== 'BABEL_PARSE_ERROR') return new InputError(message, { location, text });
  const next = isClaimed(module)
    ? 'What its loaders give is not JavaScript.'
    : /^\.[cm]?js$/.test(endingOf(file))
      ? undefined
      : `No rule of the config takes this file. Add one for ${endingOf(file)} files.`;
  return new ParseFailure(message, { location, text, next });
}
