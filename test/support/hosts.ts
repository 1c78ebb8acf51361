import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createProject, type Files } from './cli.js';

/** Tools that embed webpack, at versions that run on Node 20. */
const HOSTS = {
  'react-scripts': {
    dependencies: { 'react-scripts': '5.0.1', react: '18.3.1', 'react-dom': '18.3.1', typescript: '4.9.5' },
    command: ['react-scripts', 'build'],
    output: 'build',
    files: { 'public/index.html': '<!doctype html><title>app</title>' },
  },
  vue: {
    dependencies: { '@vue/cli-service': '5.0.9', vue: '3.5.13' },
    command: ['vue-cli-service', 'build'],
    output: 'dist',
    files: {},
  },
  next: {
    dependencies: { next: '16.5.2', react: '19.2.0', 'react-dom': '19.2.0' },
    command: ['next', 'build', '--webpack'],
    output: '.next/static',
    files: {},
  },
};

export type HostName = keyof typeof HOSTS;

/** Keeps the tools off the network. */
export const HOST_ENV = {
  NEXT_TELEMETRY_DISABLED: '1',
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  BROWSERSLIST_IGNORE_OLD_DATA: '1',
  DISABLE_ESLINT_PLUGIN: 'true',
};

/** Installs once into the system's temporary folder, and returns that node_modules. */
export function installOnce(dependencies: Record<string, string>) {
  const hash = createHash('sha256').update(JSON.stringify(dependencies)).digest('hex').slice(0, 12);
  const folder = path.join(os.tmpdir(), `webpack-codemod-install-${hash}`);
  if (!fs.existsSync(folder)) {
    const staging = fs.mkdtempSync(`${folder}-`);
    fs.writeFileSync(path.join(staging, 'package.json'), JSON.stringify({ private: true, dependencies }));
    execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: staging, stdio: 'pipe' });
    // Another run may have finished first.
    if (fs.existsSync(folder)) fs.rmSync(staging, { recursive: true });
    else fs.renameSync(staging, folder);
  }
  return path.join(folder, 'node_modules');
}

/** A project with the host really installed. `files` hold the app: src/index.js, src/main.js or pages/index.js. */
export function createHostProject(name: HostName, files: Files) {
  const { dependencies, command, output, files: needed } = HOSTS[name];
  const manifest = { name: 'app', private: true, dependencies, browserslist: ['last 1 chrome version'] };
  const project = createProject({ 'package.json': manifest, ...needed, ...files });
  fs.symlinkSync(installOnce(dependencies), project.path('node_modules'), 'junction');
  return {
    ...project,
    /** The host's build command. */
    command,
    /** Builds with the host alone. */
    build() {
      const [bin, ...args] = command;
      const env = { ...process.env, NODE_ENV: undefined, ...HOST_ENV };
      return execFileSync(project.path(`node_modules/.bin/${bin}`), args, { cwd: project.root, env }).toString();
    },
    /** All the JavaScript and CSS that was built for the browser. */
    built() {
      const folder = project.path(output);
      const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
      const code = names.filter((file) => /\.(js|css)$/.test(file));
      return code.map((file) => fs.readFileSync(path.join(folder, file), 'utf8')).join('\n');
    },
  };
}
