/** Stands for a package's entry file, which `require.resolve` would find only once it is installed. */
export const ENTRY_FILE = '<entry>';

export const isPackageRequest = (request: string): boolean =>
  /^(@[^/\\]+\/)?\w/.test(request) && !/^[a-z]:[\\/]/i.test(request);

/** `@scope/name` of `@scope/name/lib/x`. */
export function packageOf(request: string): string {
  return request.split('/', request.startsWith('@') ? 2 : 1).join('/');
}
