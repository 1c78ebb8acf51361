import path from 'node:path';

/** By request and dotted member path. */
export const PACKAGE_CONSTANTS: Record<string, string> = {
  'path.sep': path.sep,
  'path.delimiter': path.delimiter,
  'path.posix.sep': '/',
  'webpack-merge.CustomizeRule.Match': 'match',
  'webpack-merge.CustomizeRule.Merge': 'merge',
  'webpack-merge.CustomizeRule.Append': 'append',
  'webpack-merge.CustomizeRule.Prepend': 'prepend',
  'webpack-merge.CustomizeRule.Replace': 'replace',
};
