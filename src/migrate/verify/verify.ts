import { fork } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { installCommand } from '../../project/install.js';
import type { Project } from '../../project/project.js';
import { readJson } from '../../project/read.js';
import { majorOf } from '../../project/versions/semver.js';
import { foldersUp } from '../../source/paths.js';
import { Workspace } from '../../source/workspace.js';
import type { MigrationResult } from '../result.js';
import { type LoaderChange, loaderChanges } from './compare.js';
import type { Failure, Outcome, Trial } from './protocol.js';
import { type Recipe, recipesOf } from './trials.js';

export interface Verification {
  /** Absolute. */
  config: string;
  /** The script whose flags and variables were used. */
  script?: string;
  failure?: Failure;
  warnings: number;
  /** How many of the project's files the build took in. */
  files: number;
  changes: LoaderChange[];
}

/** Builds each config of a package that has been migrated and saved. This runs the user's code. */
export async function verifyMigration(
  project: Pick<Project, 'configFiles' | 'buildScripts'>,
  result: MigrationResult,
): Promise<Verification[]> {
  const { root } = result;
  const bundler = result.to === 'rspack' ? '@rspack/core' : 'webpack';
  const missing = whyNotInstalled(root, bundler, result.to);
  const verifications: Verification[] = [];
  for (const recipe of recipesOf({ ...project, root, workspace: new Workspace() })) {
    const { failure, files, warnings } = missing ? failed('install', missing) : await runTrial(root, bundler, recipe);
    verifications.push({
      config: recipe.configFile,
      script: recipe.script,
      failure: failure && { ...failure, messages: failure.messages.map(stripVTControlCharacters) },
      warnings,
      files: new Set(files.map(({ resource }) => resource)).size,
      changes: failure ? [] : loaderChanges(result, recipe, files),
    });
    if (missing) break;
  }
  return verifications;
}

const failed = (step: Failure['step'], message: string): Outcome => ({
  failure: { step, messages: [message] },
  files: [],
  warnings: 0,
});

function whyNotInstalled(root: string, bundler: string, to: MigrationResult['to']): string | undefined {
  const manifests = [...foldersUp(root)].map((folder) =>
    readJson(path.join(folder, 'node_modules', bundler, 'package.json')),
  );
  const version = manifests.find(Boolean)?.version;
  const next = `Run \`${installCommand(root).command}\` first, or add --install.`;
  if (typeof version !== 'string') return `${bundler} is not installed. ${next}`;
  return to === 'rspack' || majorOf(version) === to
    ? undefined
    : `The installed webpack is ${version}, not ${to}. ${next}`;
}

const KEPT_OUTPUT = 4000;

async function runTrial(
  root: string,
  bundler: Trial['bundler'],
  { configFile, env, argv, mode, names, vars }: Recipe,
): Promise<Outcome> {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'webpack-codemod-verify-')));
  const trial: Trial = { root, configFile, bundler, env, argv, mode, names, scratch };
  const child = fork(new URL('./verify-child.js', import.meta.url), [JSON.stringify(trial)], {
    cwd: root,
    env: { ...process.env, ...vars },
    execArgv: [],
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream?.on('data', (data) => (output = (output + String(data)).slice(-KEPT_OUTPUT)));
  try {
    return await new Promise<Outcome>((resolve) => {
      let outcome: Outcome | undefined;
      child.on(
        'message',
        (message) => (outcome ??= Array.isArray((message as Outcome).files) ? (message as Outcome) : undefined),
      );
      child.on('error', ({ message }) => resolve(failed('load', message)));
      child.on('close', (status, signal) =>
        resolve(
          outcome ??
            failed('build', `The build ended early, with ${signal ?? `exit code ${status}`}.\n${output}`.trim()),
        ),
      );
    });
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
