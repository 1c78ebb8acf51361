import path from 'node:path';
import { isPackageRequest, packageOf } from '../values/requests.js';

export interface LoaderName {
  /** The loader as written, without its query. */
  request: string;
  /** The package, or undefined for a file of the project. */
  package?: string;
}

const IN_PACKAGE = /^.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/** `suffixed` is for configs in which `css` means `css-loader`. */
export function loaderNameOf(request: string, suffixed: boolean): LoaderName {
  const installed = IN_PACKAGE.exec(request)?.[1]?.replace('\\', '/');
  if (installed) return { request, package: installed };
  if (!isPackageRequest(request)) return { request };
  const name = packageOf(request);
  const short = suffixed && !name.includes('loader') && !name.startsWith('@');
  return { request, package: short ? `${name}-loader` : name };
}

/** What tells two loaders of one package apart, such as `/locals`. For a local loader, its path. */
export function pathInPackage({ request, package: name }: LoaderName): string {
  if (name === undefined) return request;
  return isPackageRequest(request) && !IN_PACKAGE.test(request) ? request.slice(packageOf(request).length) : '';
}

/** The package, with the subpath that tells its loaders apart, or a local loader's path from `root`. */
export function displayName(loader: LoaderName, root: string): string {
  const { request, package: name } = loader;
  if (name) return name + pathInPackage(loader);
  return path.isAbsolute(request) ? path.relative(root, request).replaceAll('\\', '/') : request;
}

/** Compares whole names, so `css-loader` is `css` and `css-loader/locals`, never `postcss-loader`. */
export function isNamed(loader: LoaderName, wanted: string, root: string): boolean {
  if (loader.package === undefined) return path.resolve(root, loader.request) === path.resolve(root, wanted);
  const bare = (name: string): string => name.replace(/-loader(?=$|\/)/, '');
  return [loader.package, displayName(loader, root)].some((name) => bare(name) === bare(wanted));
}
