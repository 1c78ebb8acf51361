import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

async function faultsOf(filePath: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId, message }) => `${ruleId}: ${message}`).join('\n');
}

test.each([
  ['src/api/a.ts', "import '../report/text.js';", /layers: src\/api may not import src\/report/],
  ['src/migrate/a.ts', "export type { Context } from '#kit';", /layers: src\/migrate may not import transforms/],
  ['src/values/a.ts', "await import('../edit/code.js');", /layers: src\/values may not import src\/edit/],
  ['src/edit/a.ts', "export type A = import('../cli/exit.js').A;", /layers: src\/edit may not import src\/cli/],
  ['src/new/a.ts', "import '../values/value.js';", /layers: This folder has no place/],
  ['transforms/packages/a.ts', "import '../../src/values/value.js';", /layers: Import this from #kit/],
  ['transforms/packages/a.ts', "import '../kit/options.js';", /layers: Import this from #kit/],
  ['transforms/packages/a.ts', "import './css-loader/urls.js';", /layers: .*a\.ts may not import .*css-loader/],
  ['transforms/project/a/a.ts', "import '../../webpack/shared/built-ins.js';", /layers: .* may not import/],
  ['transforms/kit/a.ts', "import '../packages/webpack.js';", /layers: The kit imports no transform/],
  ['transforms/packages/a.ts', "import 'node:fs';", /no-restricted-imports/],
  ['transforms/packages/a.ts', 'export const seen = new WeakMap();', /context\.cached/],
  [
    'src/migrate/transform.ts',
    "export type { Target } from './catalogue.js';",
    /no-cycle: .*transform\.ts → .*catalogue\.ts → /,
  ],
  ['transforms/packages/css-loader/urls.ts', "import './index.js';", /no-cycle/],
  ['transforms/kit/options.ts', "import '#kit';", /no-cycle/],
])('lint refuses, in %s: %s', async (file, code, fault) => {
  expect(await faultsOf(file, code)).toMatch(fault);
});

test.each([
  ['src/api/a.ts', "import '../../transforms/index.js';"],
  ['transforms/packages/css-loader/a.ts', "import '#kit/syntax';\nimport './urls.js';"],
  ['transforms/webpack/v5/a.ts', "import '../shared/built-ins.js';"],
])('lint accepts, in %s: %s', async (file, code) => {
  expect(await faultsOf(file, code)).toBe('');
});
