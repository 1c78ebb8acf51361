// Node's own modules. The disk is read, never written.
import path from 'node:path';
import querystring from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { disk, type FileStats } from '../../source/disk.js';
import { isInside, resolvePath } from '../../source/paths.js';
import { isRecord } from '../../source/read.js';
import { statOf } from '../../source/workspace.js';
import { optionsOf } from '../../values/choice.js';
import { LimitExceeded } from '../../values/guard.js';
import { ENTRY_FILE } from '../../values/requests.js';
import { type Definite, primitive, UNDEFINED, unknown, type Value } from '../../values/value.js';
import { constructUrl } from '../builtins/globals.js';
import { assign } from '../builtins/objects.js';
import { LIMITS } from '../limits.js';
import type { Machine } from '../machine.js';
import { type Builtin, compute, eachCombination, native, NotModelled, pure } from '../native.js';
import { concatenate, textOfValue } from '../operators.js';

const inProject = (m: Machine, ...parts: string[]): string => resolvePath(m.options.root, ...parts);

/** URL objects as the paths or text that they stand for. */
function asText(m: Machine, value: Value = UNDEFINED, convert = (href: string): string => href): Value {
  return m.each(value, (form) =>
    form.kind === 'object' && form.model?.name === 'URL' ? primitive(convert(textOfValue(form) ?? '')) : form,
  );
}

/** With an unknown last part, the known folder in front of it is still worth having. */
const joining =
  (join: (m: Machine, parts: string[]) => string, mayRestart: boolean): Builtin =>
  (m, args, { at }) =>
    eachCombination(m, args, (all) => {
      // A spread of conditional items leaves `undefined` for the arguments that are not there.
      const forms = all.slice(0, all.findLastIndex((form) => form !== UNDEFINED) + 1);
      const last = forms.at(-1);
      const [start] = (last?.kind === 'unknown' && last.pieces) || [];
      const known = forms.slice(0, -1);
      if (
        !last ||
        typeof start !== 'string' ||
        !start ||
        (/(^|[\\/])\.*$/.test(start) && /\.$/.test(start)) ||
        (mayRestart && path.isAbsolute(start)) ||
        !known.every((form) => form.kind === 'primitive')
      ) {
        return compute(m, forms, at, (...parts: string[]) => join(m, parts));
      }
      const prefix = join(m, [...known.map(({ value }) => String(value)), `${start}_`]).slice(0, -1);
      const rest = (last as Extract<Definite, { kind: 'unknown' }>).pieces?.slice(1) ?? [];
      return concatenate(
        m,
        [prefix, ...rest].map((piece) => (typeof piece === 'string' ? primitive(piece) : piece)),
        at,
      );
    });

const PATH: Record<string, Builtin> = {
  join: joining((_, parts) => path.join(...parts), false),
  resolve: joining((m, parts) => inProject(m, ...parts), true),
  relative: (m, args, { at }) =>
    compute(m, args, at, (from: string, to: string) => path.relative(inProject(m, from), inProject(m, to))),
  // Which folder of a package holds its entry file is not known.
  dirname: pure((file: string) => (file.endsWith(ENTRY_FILE) ? file : path.dirname(file))),
  basename: pure(path.basename),
  extname: pure(path.extname),
  normalize: pure(path.normalize),
  isAbsolute: pure(path.isAbsolute),
  parse: pure(path.parse),
  format: pure(path.format),
};

function asOnDisk(m: Machine, name: string): string {
  const file = inProject(m, name);
  if (m.written.some((each) => isInside(each, file)))
    throw new LimitExceeded(`the config itself writes ${path.basename(file)}`);
  return file;
}

/** Notes the paths at these positions, and leaves the rest to the rule for code that cannot be read. */
const writing =
  (...positions: number[]): Builtin =>
  (m, args) => {
    for (const { value } of positions.flatMap((at) => optionsOf(args[at] ?? UNDEFINED, m.when)))
      if (value.kind === 'primitive' && typeof value.value === 'string') m.written.push(inProject(m, value.value));
    throw new NotModelled();
  };

const WRITING: Record<string, Builtin> = {
  ...Object.fromEntries(
    'writeFile appendFile outputFile writeJson outputJson unlink rm rmdir remove emptyDir'
      .split(' ')
      .map((name) => [`${name}Sync`, writing(0)]),
  ),
  ...Object.fromEntries(['copyFile', 'copy', 'cp', 'symlink'].map((name) => [`${name}Sync`, writing(1)])),
  renameSync: writing(0, 1),
};

const onFile =
  (run: (file: string, m: Machine, options?: unknown) => unknown): Builtin =>
  (m, [file, ...rest], { at }) =>
    compute(m, [asText(m, file, fileURLToPath), ...rest], at, (name: string, options?: unknown) =>
      run(asOnDisk(m, name), m, options),
    );

function statsOrThrow(file: string): FileStats {
  const stats = disk().stat(file);
  if (!stats) throw new Error(`ENOENT: no such file or directory, '${file}'`);
  return stats;
}

const stat: Builtin = (m, args, call) =>
  m.each(onFile((file) => statsOrThrow(file).isDirectory())(m, args, call), (isDirectory) => {
    if (isDirectory.kind !== 'primitive') return isDirectory;
    const answer = (value: boolean): Value => native(m, () => primitive(value));
    const stats = m.object(call.at, {
      isDirectory: answer(isDirectory.value === true),
      isFile: answer(isDirectory.value !== true),
    });
    return { ...stats, model: { name: 'Stats', member: (key) => unknown(`Stats.${key} is not modelled`) } };
  });

const FS: Record<string, Builtin> = {
  ...WRITING,
  existsSync: (m, [file], { at }) =>
    compute(
      m,
      [asText(m, file, fileURLToPath)],
      at,
      (name: unknown) => typeof name === 'string' && statOf(asOnDisk(m, name)) !== undefined,
    ),
  accessSync: onFile((file) => void statsOrThrow(file)),
  realpathSync: onFile((file) => disk().realPath(file)),
  readdirSync: onFile((file, _, options) => {
    if (typeof options === 'object') throw new LimitExceeded('these options of readdirSync are not modelled');
    return disk()
      .list(file)
      .map(({ name }) => name);
  }),
  // A Buffer is modelled as its text, which is all that configs do with one.
  readFileSync: onFile((file, m, options) => {
    const encoding = isRecord(options) ? options.encoding : options;
    if (encoding && !/^utf-?8$/i.test(String(encoding))) throw new LimitExceeded('this encoding is not modelled');
    const stats = statsOrThrow(file);
    if (!stats.isFile() || stats.size > LIMITS.stringLength)
      throw new LimitExceeded('the file is too large or is not a plain file');
    return m.workspace.read(file)?.text;
  }),
  statSync: stat,
  lstatSync: stat,
};

const readsOnly: Builtin = (_, __, { at }) => unknown('it is not modelled', at);

export const NODE_MODULES: Record<string, Record<string, Builtin>> = {
  path: {
    ...PATH,
    ...Object.fromEntries(Object.entries(PATH).map(([name, builtin]) => [`posix.${name}`, builtin])),
    'posix.join': joining((_, parts) => path.posix.join(...parts), false),
  },
  fs: FS,
  'fs-extra': { ...FS, pathExistsSync: FS.existsSync as Builtin },
  'graceful-fs': FS,
  url: {
    fileURLToPath: (m, [url], { at }) => compute(m, [asText(m, url)], at, fileURLToPath),
    pathToFileURL: (m, args, call) =>
      constructUrl(m, [onFile((file) => pathToFileURL(file).href)(m, args, call)], call),
    URL: constructUrl,
  },
  querystring: { stringify: pure(querystring.stringify) },
  util: { _extend: (m, args, call) => assign(m, args, call), inspect: readsOnly, format: readsOnly },
};
