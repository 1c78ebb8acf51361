import path from 'node:path';
import { hostByName } from '../evaluate/hosts/detect.js';
import { type Outline, outlineOf } from './peek.js';

/** Whether a tool that embeds webpack reads this file. */
export function isHostFile(file: string): boolean {
  const host = hostByName(file);
  return host !== undefined && (!host.mentions || host.mentions.test(outlineOf(file)?.code ?? ''));
}

/** The names that webpack-cli and Rspack look for when they are given none. */
export const DEFAULT_NAMES = {
  webpack: ['webpack.config', 'webpack.config.babel', '.webpack/webpack.config', '.webpack/webpackfile', 'webpackfile'],
  rspack: ['rspack.config'],
};

export function hasDefaultName(file: string): boolean {
  return /^((web|rs)pack\.config(\.babel)?|webpackfile)\.\w+$/.test(path.basename(file));
}

/** Whether the name, or that of its folder, suggests a config. The content decides. */
export function hasConfigName(file: string): boolean {
  const name = path.basename(file);
  if (/dev-?server\.conf|\.(spec|stories)\./i.test(name)) return false;
  return (
    /(web|rs)pack/i.test(name) || /^[._]?(web|rs)pack([._-]?conf(ig)?s?)?$/i.test(path.basename(path.dirname(file)))
  );
}

const CONFIG_KEY =
  /[{,]\s*['"]?(entry|output|module|plugins|resolve|devServer|devtool|mode|optimization|externals|target)['"]?\s*[:,}]|\.(entry|output|module\.(rules|loaders)|plugins|devServer|devtool|mode|optimization)\b|\.toConfig\(|\.getWebpackConfig\(/;

export function exportsValue({ code }: Outline): boolean {
  return /\bmodule\.exports\s*=|\bexport\s+default\b|\bexport\s*=|\bas\s+default\b|\bexport\s*\{\s*default\b|\bexports\.default\s*=/.test(
    code,
  );
}

/** Tells a config from the plugins, loaders, scripts and built bundles that also have webpack in their names. */
export function readsLikeConfig({ code, requests }: Outline): boolean {
  const isExtension = /\bapply\s*(\(|=\s*function\s*\()\s*compiler\b|\bthis\.(async|cacheable|getOptions)\(/.test(code);
  if (/\bfunction __webpack_require__\b|\bwebpack(Jsonp|Chunk)\w*['"]?\]?\s*(=|\()/.test(code)) return false;
  if (isExtension && !/\b(entry|rules)\s*:/.test(code)) return false;
  return (
    CONFIG_KEY.test(code) ||
    requests.some((request) => request === 'webpack-merge' || (request.startsWith('.') && hasConfigName(request)))
  );
}
