import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { releasesIn } from '../../src/install/registry.js';

/** For each package, its releases as their package.json would have them. */
export type Packages = Record<string, Record<string, object>>;

export const releasesOfAll = (packages: Packages) => async (name: string) =>
  packages[name] && releasesIn(name, { versions: packages[name] });

const SERVER = `
  const [packages, token] = JSON.parse(process.argv[1]);
  require('node:http').createServer((request, response) => {
    const versions = packages[decodeURIComponent(request.url.slice(1))];
    response.statusCode = token && request.headers.authorization !== 'Bearer ' + token ? 401 : versions ? 200 : 404;
    response.end(JSON.stringify({ versions }));
  }).listen(0, '127.0.0.1', function () { console.log(this.address().port); });
`;

/** A registry on loopback that has no tarballs. It is a process of its own, since tests wait for the command. */
export async function startRegistry(packages: Packages, token?: string) {
  const server = spawn(process.execPath, ['-e', SERVER, JSON.stringify([packages, token])]);
  onTestFinished(() => void server.kill());
  const [port] = await once(server.stdout, 'data');
  return `http://127.0.0.1:${Number(port)}/`;
}
