// What the name of a file or a request tells.
import { createHash } from 'node:crypto';
import path from 'node:path';

export const SCRIPT_ENDINGS = ['.js', '.cjs', '.mjs', '.jsx', '.ts', '.cts', '.mts', '.tsx'];
export const STYLE_ENDINGS = ['.css', '.scss', '.sass', '.less', '.styl', '.stylus', '.pcss', '.sss'];
export const MEDIA_ENDINGS = 'png jpg jpeg gif webp avif svg ico bmp woff woff2 ttf otf eot mp3 mp4 ogg wav webm'
  .split(' ')
  .map((name) => `.${name}`);

export const endingOf = (file: string): string => path.extname(file).toLowerCase();

/** A file with no ending is a command, as in bin/. */
export const isScript = (file: string): boolean => ['', ...SCRIPT_ENDINGS].includes(endingOf(file));

export const isStyle = (file: string): boolean => STYLE_ENDINGS.includes(endingOf(file));

/** Node can load it as it is, if it is in a package. */
export const suitsNode = (file: string): boolean => /^(|\.[cm]?js|\.json|\.node)$/.test(endingOf(file));

export const isBare = (request: string): boolean => !/^\.\.?([\\/]|$)/.test(request) && !path.isAbsolute(request);

/** It names loaders or has a query, so no file holds the module. */
export const isInline = (request: string): boolean => /[!?]/.test(request);

export function matchesAlias(aliases: string[], request: string): boolean {
  return aliases.some((key) =>
    key.endsWith('$') ? request === key.slice(0, -1) : request === key || request.startsWith(`${key}/`),
  );
}

/** The request by which a module in `folder` imports the file. */
export function requestFor(folder: string, file: string): string {
  const relative = path.relative(folder, file);
  if (path.isAbsolute(relative)) return relative;
  return relative.replaceAll(path.sep, '/').replace(/^(?!\.\.\/)/, './');
}

export const digest = (data: string | Buffer): string => createHash('sha1').update(data).digest('hex');
