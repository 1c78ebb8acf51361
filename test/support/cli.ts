import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export const REPOSITORY = path.resolve(import.meta.dirname, '../..');
export const BIN = path.join(REPOSITORY, 'bin/webpack-codemod.js');

/** An object is written as JSON. */
export type Files = Record<string, string | Buffer | object>;

export interface RunOptions {
  /** From the project's folder. */
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** Nothing of the developer's own git or colour settings reaches a test. */
export const CLEAN_ENV = {
  ...process.env,
  GIT_CONFIG_GLOBAL: os.devNull,
  GIT_CONFIG_NOSYSTEM: '1',
  FORCE_COLOR: undefined,
  NO_COLOR: undefined,
  NODE_ENV: undefined,
  GITHUB_WORKSPACE: undefined,
};

/** A temporary folder with these files, removed when the current test ends. */
export function createProject(files: Files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'webpack-codemod-')));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));

  const project = {
    root,
    path: (name: string) => path.join(root, name),
    read: (name: string) => fs.readFileSync(project.path(name), 'utf8'),
    bytes: (name: string) => fs.readFileSync(project.path(name)),
    write(more: Files) {
      for (const [name, content] of Object.entries(more)) {
        const raw = typeof content === 'string' || Buffer.isBuffer(content);
        fs.mkdirSync(path.dirname(project.path(name)), { recursive: true });
        fs.writeFileSync(project.path(name), raw ? content : `${JSON.stringify(content, null, 2)}\n`);
      }
    },
    /** Every file outside .git, one character a byte. */
    snapshot(): Record<string, string> {
      const names = fs.readdirSync(root, { recursive: true, encoding: 'utf8' }).sort();
      const kept = names.filter(
        (name) => !name.split(path.sep).includes('.git') && fs.statSync(project.path(name)).isFile(),
      );
      return Object.fromEntries(kept.map((name) => [name, project.bytes(name).toString('latin1')]));
    },
    /** Runs the built command, with no terminal. */
    run(args: string[], { cwd = '.', env }: RunOptions = {}) {
      const result = spawnSync(process.execPath, [BIN, ...args], {
        cwd: project.path(cwd),
        env: { ...CLEAN_ENV, ...env },
      });
      return {
        status: result.status,
        stdout: result.stdout.toString(),
        stderr: result.stderr.toString(),
        bytes: result.stdout,
      };
    },
    git(args: string[], { cwd = '.', input }: { cwd?: string; input?: Buffer } = {}) {
      const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
      return execFileSync('git', [...identity, ...args], {
        cwd: project.path(cwd),
        env: CLEAN_ENV,
        input,
        stdio: 'pipe',
      }).toString();
    },
    /** Makes the folder a repository if it is none, and commits everything. */
    commit(cwd = '.') {
      for (const args of [
        ['init', '-q'],
        ['add', '-A'],
        ['commit', '-qm', 'Add files'],
      ])
        project.git(args, { cwd });
    },
  };
  project.write(files);
  return project;
}

export type TestProject = ReturnType<typeof createProject>;
