import type { Command } from 'commander';
import { defineDiff } from './diff.js';
import { defineEdit } from './edit.js';
import { defineExec } from './exec.js';
import { defineExplain } from './explain.js';
import { defineFind } from './find.js';
import { defineLint } from './lint.js';
import { defineList } from './list.js';
import { defineMigrate } from './migrate.js';
import { defineRun } from './run.js';
import { defineTranspile } from './transpile.js';
import { defineUndo } from './undo.js';
import { defineUpgrade } from './upgrade.js';
import { defineVerify } from './verify.js';

/**
 * In the order of `--help`. A file here only declares a command's arguments. Its action imports
 * the work from ../actions/ on demand and sets `process.exitCode`, so no command pays for another.
 */
export const commands: ((program: Command) => void)[] = [
  defineMigrate,
  defineUpgrade,
  defineUndo,
  defineVerify,
  defineList,
  defineDiff,
  defineLint,
  defineFind,
  defineExplain,
  defineEdit,
  defineRun,
  defineExec,
  defineTranspile,
];
