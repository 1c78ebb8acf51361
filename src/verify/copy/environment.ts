// The variables that put the probe into each Node process of a copy.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { type ProbeSettings, SETTINGS_VARIABLE } from '../probe/protocol.js';
import { PUBLISHERS } from '../probe/publishers.js';
import { WITHOUT_GIT_HOOK } from './git.js';
import type { Side } from './side.js';

/** One of the programs in dist/. */
export const programFile = (name: string): string => fileURLToPath(new URL(`./${name}`, import.meta.url));

/** For NODE_OPTIONS. The probe is copied, since a script may have to name it, and our own path may have any characters. */
export function probeOption(side: Side): string {
  const file = path.join(side.folder, 'probe.cjs');
  if (!fs.existsSync(file)) fs.copyFileSync(programFile('verify-probe.cjs'), file);
  const name = file.replaceAll('\\', '/');
  return `--require ${/\s/.test(name) ? `"${name}"` : name}`;
}

/** For a shell script that a build calls, whose text we do not read. */
function idlePublishers(side: Side): string {
  const folder = path.join(side.folder, 'bin');
  fs.mkdirSync(folder, { recursive: true });
  for (const name of PUBLISHERS) fs.writeFileSync(path.join(folder, name), '#!/bin/sh\n', { mode: 0o755 });
  return folder;
}

/** Frameworks that report their use are told not to. */
export const OFFLINE = { NEXT_TELEMETRY_DISABLED: '1' };

export function probeEnvironment(side: Side, build?: ProbeSettings['build']): NodeJS.ProcessEnv {
  const settings: ProbeSettings = { legacy: side.legacy, sass: side.sass, build };
  const temporary = path.join(side.folder, 'tmp');
  fs.mkdirSync(temporary, { recursive: true });
  const posix = process.platform !== 'win32';
  return {
    ...WITHOUT_GIT_HOOK,
    [SETTINGS_VARIABLE]: JSON.stringify(settings),
    NODE_OPTIONS: [process.env.NODE_OPTIONS, probeOption(side)].filter(Boolean).join(' '),
    ...(posix ? { TMPDIR: temporary } : { TEMP: temporary, TMP: temporary }),
    ...(posix && build && { PATH: idlePublishers(side) + path.delimiter + process.env.PATH }),
    // webpack-cli 3's cache cannot load packages that use `import()`.
    DISABLE_V8_COMPILE_CACHE: side.legacy ? '1' : process.env.DISABLE_V8_COMPILE_CACHE,
    ...OFFLINE,
    // Yarn 1 runs no script on another Node than the one in `engines`.
    ...(side.manager.kind === 'yarn' && { YARN_IGNORE_ENGINES: 'true' }),
    BROWSER: 'none',
    HUSKY: '0',
    npm_config_update_notifier: 'false',
    npm_config_verify_deps_before_run: 'false',
  };
}
