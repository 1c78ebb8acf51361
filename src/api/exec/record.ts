import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { type CallRecord, FOLDER_VARIABLE } from './protocol.js';

const folder = process.env[FOLDER_VARIABLE];

/** Tells `exec`, if this process runs under it. */
export function recordCall(call: CallRecord): void {
  if (!folder) return;
  // A process that outlives the command has nobody left to tell.
  if (fs.existsSync(folder)) {
    const file = path.join(folder, `${process.hrtime.bigint().toString().padStart(20, '0')}-${randomUUID()}`);
    fs.writeFileSync(file, JSON.stringify(call));
    fs.renameSync(file, `${file}.call`);
  }
  // An exception could be caught by the tool, which might then build without the change.
  if (call.stop) process.exit(call.failure ? 2 : 0);
}
