const BASE85 = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~';
/** A line starts with the letter that gives its length in bytes, from 1. */
const LENGTHS = BASE85.slice(10, 62);

/** The part of git's binary patch format that follows the `diff --git` line. */
export function binaryPatch(before: Buffer, after: Buffer): string {
  return `index ${blobId(before)}..${blobId(after)}\nGIT binary patch\n${literal(after)}\n${literal(before)}\n`;
}

// Few runs get here, so node:crypto and node:zlib are not loaded at start-up.
function blobId(bytes: Buffer): string {
  const hash = process.getBuiltinModule('node:crypto').createHash('sha1');
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

function literal(bytes: Buffer): string {
  const packed = process.getBuiltinModule('node:zlib').deflateSync(bytes);
  let text = `literal ${bytes.length}\n`;
  for (let start = 0; start < packed.length; start += LENGTHS.length) {
    const line = packed.subarray(start, start + LENGTHS.length);
    text += `${LENGTHS[line.length - 1]}${base85(line)}\n`;
  }
  return text;
}

function base85(bytes: Buffer): string {
  const padded = Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);
  let text = '';
  for (let start = 0; start < padded.length; start += 4) {
    const word = padded.readUInt32BE(start);
    for (let power = 4; power >= 0; power -= 1) text += BASE85[Math.floor(word / 85 ** power) % 85];
  }
  return text;
}
