// Generates configs that are built up by many conditional lines, and then changed under old and new names.
import type { Random } from '../support/random.js';

export function generateVersions({ pick, some }: Random): string {
  let count = 0;
  const name = () => `'n${count++}'`;
  const test = () => pick('process.env.A', 'process.env.B', '!process.env.C', "process.env.A === 'one'");
  const part = () =>
    pick(
      `{ list: [${name()}] }`,
      `{ list: [{ k: ${name()} }], mode: ${name()} }`,
      `{ inner: { list: [${name()}], k: ${name()} } }`,
      `{ inner: { m: ${name()} }, more: [${name()}] }`,
      'shared',
    );
  const version = () =>
    `if (${test()}) ${pick(
      `config = merge(config, ${part()});`,
      `config = merge(config, ${part()});`,
      `config = merge(${part()}, config);`,
      `config = { ...config, ...${part()} };`,
      `config = Object.assign({}, config, { list: config.list.concat(${name()}) });`,
      `config.list = [${name()}, ...config.list];`,
      `config.list = config.list.filter((item) => item !== 'n1');`,
    )}`;
  const change = () =>
    pick(
      `${pick('config', 'first', 'kept')}.${pick(`list.push(${name()})`, `mode = ${name()}`, `inner.k = ${name()}`)};`,
      'kept = config;',
    );
  return [
    `const merge = ${pick("require('webpack-merge').merge", "require('webpack-merge').merge", "require('deepmerge')")};`,
    "const first = { list: ['a', { k: 'b' }], inner: { list: ['c'] } }, shared = { list: ['s'] }; let config = first, kept = first;",
    ...some(5, 12, () => pick(version, version, version, version, change)()),
    `module.exports = ${pick('config', 'config', '{ config, first, kept, same: config === kept }')};`,
  ].join('\n');
}
