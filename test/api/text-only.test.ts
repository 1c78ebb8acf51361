// What is given as text alone, with no file behind it.
import { applyTransform } from 'jscodeshift/dist/testUtils.js';
import { parse, types } from 'recast';
import { expect, test } from 'vitest';
import { toJscodeshift, transformSource } from '../../src/api/index.js';
import transform from '../../src/api/jscodeshift.js';

test("jscodeshift's test helpers can run the transforms", () => {
  const source = "module.exports = { output: { jsonpFunction: 'a' } };";
  const addBail = toJscodeshift((config) => void (config.bail = true));

  expect(applyTransform(transform, { only: 'w4-jsonp-function' }, { source })).toBe(
    "module.exports = { output: { chunkLoadingGlobal: 'a' } };",
  );
  expect(applyTransform(addBail, {}, { source })).toBe(
    "module.exports = { output: { jsonpFunction: 'a' }, bail: true };",
  );
});

test('TypeScript needs no path', () => {
  const source = 'export default { bail: true } satisfies object;';
  expect(transformSource(source, () => ({ mode: 'none' }))).toBe(
    "export default { bail: true, mode: 'none' } satisfies object;",
  );
});

test('parsed and built nodes are values', () => {
  const b = types.builders;
  const options = b.objectExpression([b.property('init', b.identifier('a'), b.literal('x'))]);
  const result = transformSource("module.exports = {\n  name: 'a',\n};\n", (config) => {
    config.mode = parse('env || "none"');
    config.plugins = [b.newExpression(b.identifier('Plugin'), [options])];
  });
  expect(result).toBe(
    "module.exports = {\n  name: 'a',\n  mode: env || 'none',\n  plugins: [new Plugin({ a: 'x' })],\n};\n",
  );
});
