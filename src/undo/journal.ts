// Keeps the record of the current run: each file goes in before it is first written.
import fs from 'node:fs';
import path from 'node:path';
import { encode } from '../source/encoding.js';
import { foldersUp, isInside, realPath, repositoryOf } from '../source/paths.js';
import { bytesAt, writeWhole } from '../source/whole-file.js';
import type { FileChange } from '../source/workspace.js';
import { fingerprintOf, FORMAT, type RecordedFile, type RunRecord, stateOf } from './record.js';
import { forget, forgetEarlier, newRunFolder, originalOf, type StoredRun, writeRecord } from './store.js';

export class Journal {
  #run?: StoredRun;
  #hasWritten = false;
  #isBroken = false;
  /** For `--verify`, which needs them even where no record can be kept. */
  readonly originals = new Map<string, Buffer | undefined>();

  /** A record that cannot be kept stops no run. `onBroken` is told once. */
  constructor(readonly onBroken: (error: Error) => void) {}

  /** Goes on with the record of a run that left its install undone, so that both are undone as one. */
  resume(run: StoredRun): void {
    this.#run = run;
    this.#hasWritten = true;
    for (const file of run.record.files) {
      this.originals.set(file.path, originalOf(run, file.before));
      if (stateOf(file) === 'edited') file.edited = true;
    }
    Object.assign(run.record, { pid: process.pid, cwd: process.cwd() });
  }

  /** `write` must write all of the changes or throw and write none. */
  saving(changes: FileChange[], write: () => void): void {
    const states = new Map<string, Buffer | undefined>();
    for (const { before } of changes) if (before) states.set(realPath(before.path), undefined);
    for (const { after } of changes) states.set(realPath(after.path), encode(after.text, after.encoding));
    const resting = this.#run?.record.state ?? 'written';
    this.#update([...states.keys()], 'writing', (file) => file.written.push(fingerprintOf(states.get(file.path))));
    const record = this.#run?.record;
    if (record) record.scope = scopeOf([record.scope, ...[...states.keys()].map((file) => path.dirname(file))]);
    try {
      write();
      this.#hasWritten = true;
    } finally {
      this.#end(resting);
    }
  }

  /** For files that another program is about to write. Until `rest`, whatever they hold counts as ours. */
  open(files: string[], state: RunRecord['state']): void {
    this.#update(files.map(realPath), state, (file) => (file.open = true));
    this.#end(state);
  }

  /** A lock file whose install is not done stays open, for the one that the user will run. */
  rest(files: string[], isDone = true): void {
    this.#update(files.map(realPath), 'written', (file) => {
      file.written.push(fingerprintOf(bytesAt(file.path)));
      if (isDone || path.basename(file.path) === 'package.json') delete file.open;
    });
    this.#end('written');
  }

  /** For a file that only accompanies the changes, such as a report. Alone it is nothing to undo. */
  alsoWriting(file: string, write: () => void): void {
    const state = this.#run?.record.state;
    const paths = state && fs.statSync(file, { throwIfNoEntry: false })?.isFile() !== false ? [realPath(file)] : [];
    const note = (): void =>
      state && this.#update(paths, state, (each) => each.written.push(fingerprintOf(bytesAt(each.path))));
    note();
    write();
    note();
  }

  /** Notes which installs are still to be done, and which an undo will call for, if the run has a record. */
  remember(due: RunRecord['due'], installs: RunRecord['installs']): void {
    this.#attempt(() => {
      if (!this.#run) return;
      const { record } = this.#run;
      const byFolder = new Map([...record.installs, ...installs].map((each) => [each.folder, each]));
      Object.assign(record, { due, installs: [...byFolder.values()] });
      writeRecord(this.#run);
    });
  }

  get hasWritten(): boolean {
    return this.#hasWritten;
  }

  #end(state: RunRecord['state']): void {
    this.#attempt(() => {
      if (!this.#run) return;
      const { record } = this.#run;
      // A run that has changed nothing leaves the one before it to be undone.
      if (record.files.some((file) => stateOf(file) !== 'original')) forgetEarlier(this.#run);
      else if (state === 'written') {
        forget(this.#run);
        this.#run = undefined;
        return;
      }
      record.state = state;
      writeRecord(this.#run);
    });
  }

  #update(paths: string[], state: RunRecord['state'], edit: (file: RecordedFile) => unknown): void {
    this.#attempt(() => {
      for (const file of paths) if (!this.originals.has(file)) this.originals.set(file, bytesAt(file));
    }, true);
    this.#attempt(() => {
      const run = (this.#run ??= { folder: newRunFolder(), record: newRecord(paths) });
      const known = new Map(run.record.files.map((file) => [file.path, file]));
      for (const file of paths) edit(known.get(file) ?? this.#add(run, file));
      run.record.state = state;
      writeRecord(run);
    });
  }

  #add({ folder, record }: StoredRun, file: string): RecordedFile {
    const bytes = this.originals.get(file);
    const before = fingerprintOf(bytes);
    if (bytes && before) writeWhole(path.join(folder, before), bytes);
    const recorded = { path: file, before, mode: bytes && fs.statSync(file).mode, written: [] };
    record.files.push(recorded);
    return recorded;
  }

  #attempt(step: () => unknown, evenIfBroken = false): void {
    if (this.#isBroken && !evenIfBroken) return;
    try {
      step();
    } catch (error) {
      if (!this.#isBroken) this.onBroken(error as Error);
      this.#isBroken = true;
      // Half a record would undo half a run.
      if (this.#run) forget(this.#run);
      this.#run = undefined;
    }
  }
}

function newRecord(files: string[]): RunRecord {
  return {
    format: FORMAT,
    scope: scopeOf(files.map((file) => path.dirname(file))),
    cwd: process.cwd(),
    startedAt: new Date().toISOString(),
    pid: process.pid,
    state: 'writing',
    files: [],
    due: [],
    installs: [],
  };
}

function scopeOf([first = process.cwd(), ...others]: string[]): string {
  const above = [...foldersUp(first)].filter((folder) => others.every((other) => isInside(folder, other)));
  const common = above[0] ?? first;
  return repositoryOf(common) ?? above.find((folder) => fs.existsSync(path.join(folder, 'package.json'))) ?? common;
}
