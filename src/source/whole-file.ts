// Files as bytes, for those that are kept or replaced whole and never parsed.
import fs from 'node:fs';
import path from 'node:path';

export function bytesAt(file: string): Buffer | undefined {
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file) : undefined;
}

/** No reader sees half of the file, and a power cut leaves the old one or the new. */
export function writeWhole(file: string, bytes: Buffer | string, mode?: number): void {
  const staged = path.join(path.dirname(file), `.${path.basename(file)}.${process.pid}.new`);
  try {
    fs.writeFileSync(staged, bytes, { flush: true });
    if (mode !== undefined) fs.chmodSync(staged, mode);
    fs.renameSync(staged, file);
  } finally {
    fs.rmSync(staged, { force: true });
  }
}
