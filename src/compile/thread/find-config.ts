import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { InputError } from '../../source/errors.js';
import { relativePath } from '../../source/paths.js';
import { isRecord, readJson } from '../../source/read.js';
import { unrecorded } from './reads.js';

const ENDINGS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts'];
const NAMES = ['webpack.config', 'webpack.config.babel', '.webpack/webpack.config', '.webpack/webpackfile'];
/** Tools that keep the config in their package, and the module that gives it. */
const HOSTS = {
  'react-scripts': 'react-scripts/config/webpack.config.js',
  '@vue/cli-service': '@vue/cli-service/webpack.config.js',
};

export interface FoundConfig {
  file: string;
  /** Where webpack would be run. */
  folder: string;
  /** It has no name that webpack looks for. */
  unusual?: boolean;
}

/** In the first of the folders that has one. */
export async function findConfig(folders: string[]): Promise<FoundConfig | undefined> {
  for (const folder of folders) {
    const manifest = readJson(path.join(folder, 'package.json'));
    const usual = NAMES.flatMap((name) => ENDINGS.map((ending) => path.join(folder, name + ending)));
    const file = usual.find((each) => fs.existsSync(each)) ?? (manifest && hostConfig(folder, manifest));
    if (file) return { file, folder };
    const [only, ...others] = manifest ? await otherConfigs(folder, manifest) : [];
    if (!only) continue;
    if (others.length === 0) return { file: only, folder, unusual: true };
    const names = [only, ...others].map((each) => relativePath(process.cwd(), each));
    throw new InputError(`There are several configs: ${names.join(', ')}.`, {
      next: 'Choose one with --config, or in package.json: "webpack-codemod": { "compile": { "config": "…" } }',
    });
  }
  return undefined;
}

function hostConfig(folder: string, { dependencies, devDependencies }: Record<string, unknown>): string | undefined {
  const declares = (name: string): boolean =>
    [dependencies, devDependencies].some((all) => isRecord(all) && name in all);
  const [name, module] = Object.entries(HOSTS).find(([host]) => declares(host)) ?? [];
  try {
    return module && createRequire(path.join(folder, '_')).resolve(module);
  } catch {
    throw new InputError(`Cannot find ${module}.`, { next: `Install ${name}, or name a config with --config.` });
  }
}

async function otherConfigs(folder: string, manifest: Record<string, unknown>): Promise<string[]> {
  const { filesNamedInScripts } = await import('../../project/named-in-scripts.js');
  return unrecorded(() => {
    const { configs } = filesNamedInScripts(folder, manifest);
    if (configs.length > 0) return [...new Set(configs)];
    return [folder, path.join(folder, 'config')]
      .filter((each) => fs.statSync(each, { throwIfNoEntry: false })?.isDirectory())
      .flatMap((each) => fs.readdirSync(each).map((name) => path.join(each, name)))
      .filter((file) => /^webpack\.(?!mix\.).+\.[cm]?[jt]s$/.test(path.basename(file)));
  });
}
