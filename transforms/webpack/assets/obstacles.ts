// Options of file-loader and url-loader that an asset module cannot follow.
import path from 'node:path';
import { type Entry, formsOf, type Import, textsWithHoles } from '#kit';
import { obstacleIn } from './filename.js';

export interface Obstacle {
  /** The id of the transform that reports it. */
  id: string;
  why: string;
}

export function obstacleInPaths(
  name: Entry | undefined,
  outputPath: Entry | undefined,
  publicPath: Entry | undefined,
): Obstacle | undefined {
  for (const entry of [name, outputPath, publicPath]) {
    const isUnreadable =
      entry &&
      (entry === name
        ? textsWithHoles(entry) === undefined
        : formsOf(entry.value).some(({ kind }) => kind === 'function'));
    if (isUnreadable)
      return { id: 'asset-placeholders', why: `its \`${entry.key}\` is a function, or cannot be known` };
  }
  const folders = (outputPath && textsWithHoles(outputPath)) ?? [''];
  const names = (name && textsWithHoles(name)) ?? [''];
  const [id, why] =
    names.flatMap((text) => folders.map((folder) => obstacleIn(folder.replace(/^\/(?=.)/, '') + text))).find(Boolean) ??
    [];
  return id && why ? { id, why } : undefined;
}

/** Without a number, url-loader inlined everything, or with `false` nothing. */
export function obstacleInLimit(limit: Entry): Obstacle | undefined {
  const isNoSize = formsOf(limit.value).some((form) => form.kind === 'primitive' && !/^\d+$/.test(String(form.value)));
  return isNoSize ? { id: 'asset-placeholders', why: 'it has a `limit` on some branches only' } : undefined;
}

/** Endings whose media type webpack is known to have. */
const TYPED =
  /^\.(a?png|jpe?g|gif|svg|webp|avif|bmp|ico|tiff?|woff2?|eot|[ot]tf|mp[34]|m4[av]|web[am]|og[agv]|wav|flac|aac|mov|avi|pdf|zip|txt|md|csv|xml|html?|css|m?js|json|wasm|webmanifest|gltf|glb|obj|swf)$/i;

export function obstacleInTypes(imports: Import[]): Obstacle | undefined {
  const ending = imports.map(({ resource }) => path.extname(resource)).find((each) => !TYPED.test(each));
  return ending === undefined
    ? undefined
    : { id: 'asset-data-url', why: `webpack may know no media type for \`${ending}\` files, and would then fail` };
}
