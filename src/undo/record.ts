// What a run keeps so that it can be taken back. docs/undo.md describes the format.
import { bytesAt } from '../source/whole-file.js';

export const FORMAT = 1;

/** The SHA-256 of a file's bytes, or null for no file. */
export type Fingerprint = string | null;

export interface RecordedFile {
  /** Absolute, with links followed. */
  path: string;
  /** The bytes are kept under this name beside the record. */
  before: Fingerprint;
  mode?: number;
  /** Each state that the run left it in. Anything else is someone's edit. */
  written: Fingerprint[];
  /** An install may still write it, so no content counts as an edit. */
  open?: boolean;
  /** Someone edited it between this run and a later one that went on from it. */
  edited?: boolean;
}

/** A package whose new dependencies the run did not get to install. */
export interface DueInstall {
  root: string;
  from: number;
}

export interface RunRecord {
  format: number;
  /** The repository, or else the package, that the run wrote in. */
  scope: string;
  cwd: string;
  startedAt: string;
  pid: number;
  /** A record that stays at `writing` or `installing` is that of a run that was stopped there. */
  state: 'writing' | 'installing' | 'written';
  files: RecordedFile[];
  due: DueInstall[];
  /** The command that installs what package.json asked for before, if the run changed that. */
  installs: { command: string; folder: string }[];
}

export const fingerprintOf = (bytes: Buffer | undefined): Fingerprint =>
  bytes ? process.getBuiltinModule('node:crypto').createHash('sha256').update(bytes).digest('hex') : null;

export function stateOf({ path, before, written, open, edited }: RecordedFile): 'original' | 'ours' | 'edited' {
  const now = fingerprintOf(bytesAt(path));
  if (now === before) return 'original';
  return !edited && (open || written.includes(now)) ? 'ours' : 'edited';
}
