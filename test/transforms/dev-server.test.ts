// The real dev server answers requests with the migrated options. It and the backend listen on the loopback address.
import { once } from 'node:events';
import http from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import DevServer from 'webpack-dev-server';
import { createProject, type Files } from '../support/cli.js';
import { migrateFolder } from '../support/migrate.js';

const HOST = '127.0.0.1';
const portOf = (server: { address(): unknown }) => (server.address() as AddressInfo).port;

async function migrated(options: string, files: Files = {}) {
  const project = createProject({
    'package.json': { devDependencies: { webpack: '^4.46.0', 'webpack-dev-server': '^3.11.2' } },
    'webpack.config.js': `module.exports = {\n  context: __dirname,\n  mode: 'none',\n  stats: 'none',\n  devServer: {\n    ${options}\n  },\n};\n`,
    'src/index.js': "console.log('bundle');",
    ...files,
  });
  const { findings } = await migrateFolder(project.root);
  expect(findings.filter(({ kind }) => kind === 'manual')).toEqual([]);
  const config = createRequire(import.meta.url)(project.path('webpack.config.js'));
  const compiler = webpack({ ...config, infrastructureLogging: { level: 'none' } });
  return { project, server: new DevServer({ ...config.devServer, host: HOST, port: 0 }, compiler) };
}

async function serve(options: string, files?: Files) {
  const { project, server } = await migrated(options, files);
  const cwd = process.cwd();
  process.chdir(project.root);
  onTestFinished(() => server.stop().finally(() => process.chdir(cwd)));
  await server.start();
  return async (route: string) => {
    const response = await fetch(`http://${HOST}:${portOf(server.server)}${route}`);
    return response.ok ? response.text() : response.status;
  };
}

test('a proxy key that ends in /* still takes nested paths', async () => {
  const backend = http.createServer((request, response) => response.end(`backend ${request.url}`)).listen(0, HOST);
  onTestFinished(() => void backend.close());
  await once(backend, 'listening');
  const get = await serve(`proxy: { '/api/*': 'http://${HOST}:${portOf(backend)}' },`);
  expect([await get('/api/a/b'), await get('/other')]).toEqual(['backend /api/a/b', 404]);
});

test("routes of `before` come before the server's own, and those of `after` after them", async () => {
  const get = await serve(
    `contentBase: 'www',
    before: (app) => app.get('/a.txt', (request, response) => response.end('before')),
    after(app) {
      app.get(/txt$/, (request, response) => response.end('after'));
    },`,
    { 'www/a.txt': 'file', 'www/b.txt': 'file' },
  );
  expect([await get('/a.txt'), await get('/b.txt'), await get('/c.txt')]).toEqual(['before', 'file', 'after']);
});

test('the working directory is still served by default, and the bundle under its publicPath', async () => {
  const get = await serve("publicPath: '/built/',", { 'index.html': 'page' });
  expect([await get('/index.html'), await get('/main.js')]).toEqual(['page', 404]);
  expect(await get('/built/main.js')).toContain("console.log('bundle')");
});

test('a string as `open` still names the browser', async () => {
  const { server } = await migrated("open: 'firefox', openPage: 'admin',");
  await server['normalizeOptions']();
  expect(server.options.open).toEqual([{ target: 'admin', options: { wait: false, app: { name: 'firefox' } } }]);
});
