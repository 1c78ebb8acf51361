import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import webpack from 'webpack';
import { keysIn, problemsOf } from '../../transforms/kit/schema/schema.js';
import { webpackPackage } from '../../transforms/kit/schema/webpack-package.js';
import { fromPlain } from '../../src/values/plain.js';
import { nest } from '../../src/edit/code.js';
import { REPOSITORY } from '../support/cli.js';

test('the generated schemas are those of the installed packages', () => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/schemas.mjs', '--check'], {
    cwd: REPOSITORY,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
});

test('the leftover check accepts what webpack accepts, for each kind of value at each option', () => {
  const { options } = webpackPackage(5);
  const paths = Object.entries(options.properties).flatMap(([key, schema]) => [
    [key],
    ...[...keysIn(schema, options), 'unheardOf'].map((inner) => [key, inner]),
  ]);
  const values = [true, false, null, 0, -1, '', 'name', '/absolute', /a/, () => 1, [], ['a'], [/a/], {}, { a: 1 }];
  const accepts = (config) => {
    try {
      webpack.validate(config);
      return true;
    } catch {
      return false;
    }
  };
  const disagreements = paths.flatMap((path) =>
    values.flatMap((value) => {
      // webpack takes the `source` of a RegExp for the option of that name.
      if (path[0] === 'stats' && [value].flat()[0] instanceof RegExp) return [];
      const config = nest(path, value as never);
      const passes = problemsOf(fromPlain(config), options).length === 0;
      return passes === accepts(config) ? [] : `${path.join('.')}: ${String(value)}`;
    }),
  );
  expect(paths.length).toBeGreaterThan(300);
  expect(disagreements).toEqual([]);
});
