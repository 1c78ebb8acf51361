// The compiler of a process that runs tests or a script, and how its errors reach the person.
import fs from 'node:fs';
import path from 'node:path';
import { recordCall } from '../../api/exec/record.js';
import { CompileError, Compiler } from '../compiler.js';
import { type Description, type Jobs, type Resolution, type Settings, SETTINGS_VARIABLE } from '../protocol.js';
import { isBare, matchesAlias } from '../names.js';
import { isInNodeModules } from '../../source/paths.js';

/** What `exec --compile` was told. Without it, package.json decides. */
export function givenSettings(): Settings {
  const given = process.env[SETTINGS_VARIABLE];
  return given ? (JSON.parse(given) as Settings) : { folder: process.cwd() };
}

function asPlainError(error: CompileError): Error {
  const { message, location, text, next } = error;
  // Under `exec` this ends the command, which would otherwise report the same fault for every file.
  if (error.fatal) recordCall({ configs: [], failure: { message, location, text, next }, stop: true });
  const place = location && `${path.relative('', location.file)}:${location.line}:${location.column}: `;
  const plain = Object.assign(new Error([(place ?? '') + message, next].filter(Boolean).join('\n')), {
    name: error.name,
  });
  const frame = location ? `\n    at ${location.file}:${location.line}:${location.column}` : '';
  plain.stack = `${plain.name}: ${plain.message}${frame}`;
  return plain;
}

export class Session {
  readonly #compiler: Compiler;
  #description?: Description;

  constructor(settings: Settings) {
    this.#compiler = new Compiler(settings);
  }

  ask<Job extends keyof Jobs>(job: Job, ...args: Parameters<Jobs[Job]>): ReturnType<Jobs[Job]> {
    try {
      if (!this.#description) {
        this.#description = this.#compiler.ask('describe');
        const isWorker = process.env.JEST_WORKER_ID ?? process.env.MOCHA_WORKER_ID;
        if (this.#description.note && !isWorker) fs.writeSync(2, `${this.#description.note}\n`);
      }
      return this.#compiler.ask(job, ...args);
    } catch (error) {
      throw error instanceof CompileError ? asPlainError(error) : error;
    }
  }

  /** A request of one of the project's files. `byNode` throws if it finds nothing. */
  resolve(folder: string, request: string, byNode: () => string): string {
    if (request.startsWith('node:')) return byNode();
    const { file, nodeFirst } = this.ask('resolve', folder, request);
    if (file === false) return path.join(import.meta.dirname, 'empty.cjs');
    if (file && !nodeFirst) return file;
    try {
      return byNode();
    } catch (error) {
      if (file) return file;
      throw error;
    }
  }

  /** A package follows an alias to another package, so that there is one React and not two. It follows no other. */
  resolveInPackage(folder: string, request: string, byNode: () => string): string {
    const isAliased = this.#description && isBare(request) && matchesAlias(this.#description.aliases, request);
    const { file, nodeFirst }: Resolution = isAliased ? this.ask('resolve', folder, request) : {};
    return file && !nodeFirst && isInNodeModules(file) ? file : byNode();
  }

  close(): void {
    this.#compiler.close();
  }
}
