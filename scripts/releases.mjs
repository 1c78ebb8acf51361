// Writes src/upgrade/releases.json from the registry: for each tool in the catalogue, the newest release of every
// major that takes webpack 5, with the Node and the peers that it asks for. So `upgrade` needs no network.
import fs from 'node:fs';
import path from 'node:path';
import fetch from 'npm-registry-fetch';
import semver from 'semver';
import { loadCatalogue } from './load-catalogue.mjs';

const TOOL = /^(?!@types\/|@rspack\/(core|cli|dev-server)$|webpack$).*(webpack|rspack|-loader$|-plugin$|^sass$)/;
const { packages } = loadCatalogue();
const webpack = packages.get('webpack').releases[0].version;
const lineOf = (version) => semver.major(version) || semver.minor(version) / 1000;

async function rowsOf({ name, releases }) {
  const own = releases.filter((each) => semver.satisfies(webpack, each.webpack ?? '*'));
  const options = {
    registry: process.env.npm_config_registry,
    headers: { accept: 'application/vnd.npm.install-v1+json' },
  };
  const { versions, 'dist-tags': tags } = await fetch.json(`/${name.replace('/', '%2f')}`, options);
  const oldest = Math.min(...own.map(({ version }) => lineOf(version)));
  const lines = new Map();
  for (const version of semver.sort(Object.keys(versions))) {
    const { peerDependencies = {}, engines } = versions[version];
    const isReleased = !semver.prerelease(version) && semver.lte(version, tags.latest);
    if (isReleased && lineOf(version) >= oldest && semver.satisfies(webpack, peerDependencies.webpack ?? '*'))
      lines.set(lineOf(version), [version, engines?.node ?? '*', peerDependencies]);
  }
  return lines.size > 0 ? `${JSON.stringify(name)}: ${JSON.stringify([...lines.values()].reverse())}` : [];
}

const tools = [...packages.values()].filter(({ name, releases, retired }) => releases && !retired && TOOL.test(name));
const rows = (await Promise.all(tools.map(rowsOf))).flat();
fs.writeFileSync(path.resolve(import.meta.dirname, '../src/upgrade/releases.json'), `{\n${rows.join(',\n')}\n}\n`);
