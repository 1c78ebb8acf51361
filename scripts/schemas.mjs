// Writes transforms/generated/ from the installed webpack, dev server and Rspack, so that a migration loads none.
// With --check it writes nothing, and exits 1 when a file is out of date.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { lostMembers } from './plugin-api.mjs';
import { rspackKeys } from './rspack-keys.mjs';

const require = createRequire(import.meta.url);
const folder = path.resolve(import.meta.dirname, '../transforms/generated');

const SCHEMA_VALUED = ['items', 'additionalProperties', 'not'];
const KEPT = [
  ...['type', 'enum', 'instanceof', 'absolutePath', 'pattern', 'required', 'uniqueItems', 'undefinedAsNull'],
  ...['minLength', 'minItems', 'minProperties', 'minimum', 'maximum'],
];
const IGNORED = /^(description|title|tsType|link|cli|added|experimental|deprecated|implements|default|definitions)$/;

/** Only what decides validity, and only the definitions that are used. */
function compact(root) {
  const definitions = {};
  const visit = (schema) => {
    const result = {};
    for (const [key, value] of Object.entries(schema)) {
      if (key === '$ref') {
        const name = (result.$ref = value.replace('#/definitions/', ''));
        if (!(name in definitions)) {
          definitions[name] = {};
          definitions[name] = visit(root.definitions[name]);
        }
      } else if (key === 'anyOf' || key === 'oneOf') result.anyOf = value.map(visit);
      else if (key === 'properties') result[key] = mapValues(value, visit);
      else if (SCHEMA_VALUED.includes(key)) result[key] = typeof value === 'object' ? visit(value) : value;
      else if (KEPT.includes(key)) result[key] = value;
      else if (!IGNORED.test(key)) throw new Error(`The checker does not know the schema keyword ${key}.`);
    }
    return result.anyOf?.length === 1 && Object.keys(result).length === 1 ? result.anyOf[0] : result;
  };
  return { ...visit(root), definitions };
}

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

const filesUnder = (name, inner) =>
  fs
    .readdirSync(path.join(path.dirname(require.resolve(`${name}/package.json`)), inner), { recursive: true })
    .map((file) => file.replaceAll(path.sep, '/'))
    .sort();

/** Dotted names, two levels deep. Getters that throw or warn stand for exports that are gone or deprecated. */
function exportsOf(webpack) {
  const names = (object) => Object.keys(object).sort();
  const isGone = (object, key) => /RemovedPluginError/.test(Object.getOwnPropertyDescriptor(object, key).get);
  return names(webpack).flatMap((key) => {
    const inner = /^[a-z]/.test(key) && typeof webpack[key] === 'object' ? webpack[key] : {};
    return [key, ...names(inner).flatMap((name) => (isGone(inner, name) ? [] : `${key}.${name}`))];
  });
}

function describe(name) {
  const webpack = require(name);
  const exported = exportsOf(webpack);
  const plugins = filesUnder(name, 'schemas/plugins')
    .filter((file) => file.endsWith('Plugin.json'))
    .filter((file) => exported.some((each) => each.split('.').at(-1) === path.basename(file, '.json')))
    .filter((file) => !/^(container|sharing)\//.test(file));
  return {
    exports: exported.join(' '),
    files: filesUnder(name, 'lib')
      .filter((file) => file.endsWith('.js'))
      .map((file) => file.slice(0, -3))
      .join(' '),
    options: compact(require(`${name}/schemas/WebpackOptions.json`)),
    plugins: Object.fromEntries(
      plugins.map((file) => [path.basename(file, '.json'), compact(require(`${name}/schemas/plugins/${file}`))]),
    ),
  };
}

const generated = {
  'webpack-5.json': describe('webpack'),
  'webpack-4.json': describe('webpack4'),
  'rspack-2.json': { exports: exportsOf(require('@rspack/core')).join(' '), ...rspackKeys() },
  'lost-members.json': lostMembers(),
  'dev-server-5.json': compact(require('webpack-dev-server/lib/options.json')),
};

for (const [name, data] of Object.entries(generated)) {
  const file = path.join(folder, name);
  const text = `${JSON.stringify(data)}\n`;
  if (!process.argv.includes('--check')) fs.writeFileSync(file, text);
  else if (fs.readFileSync(file, 'utf8') !== text) {
    console.error(`${name} is out of date. Run \`npm run schemas\`.`);
    process.exitCode = 1;
  }
}
