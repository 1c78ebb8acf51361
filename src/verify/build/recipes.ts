import path from 'node:path';
import type { Project } from '../../project/project.js';
import { readText } from '../../source/read.js';
import { type Invocation, valuesOf, webpackInvocations } from '../../project/scripts/invocations.js';
import type { Trial } from '../probe/protocol.js';

/** How a config is built. */
export interface Recipe extends Pick<Trial, 'configFile' | 'env' | 'argv' | 'mode' | 'names'> {
  /** The script that it is taken from. */
  script?: string;
  /** A plain `--env a`, which is the whole of `env` up to webpack-cli 3. */
  envWord?: string;
  vars: Record<string, string>;
  /** For reading the old config in the same way. */
  flags: Record<string, string | true>;
}

/** One for each config: as the script that builds it does, else as one that serves it, else for production. */
export function recipesOf(project: Project): Recipe[] {
  const invocations = webpackInvocations(project);
  const rank = ({ script, serve, args }: Invocation): number =>
    script === 'build' ? 0 : serve || args.includes('--watch') ? 2 : 1;
  return project.configFiles.map((configFile) => {
    const [invocation] = invocations.filter((each) => each.configFile === configFile).sort((a, b) => rank(a) - rank(b));
    return invocation ? fromScript(configFile, invocation) : byDefault(project, configFile);
  });
}

function fromScript(
  configFile: string,
  { script, serve, mode, env, envWords, vars, nodeEnv, args }: Invocation,
): Recipe {
  const flags = { ...env, ...Object.fromEntries(envWords.map((word) => [word, true as const])) };
  const given = {
    ...(serve ? { WEBPACK_SERVE: true } : { WEBPACK_BUNDLE: true, WEBPACK_BUILD: true }),
    ...nested(flags),
  };
  const names = valuesOf(args, '--config-name');
  return {
    configFile,
    script,
    envWord: Object.keys(env).length === 0 ? envWords[0] : undefined,
    env: given,
    argv: { mode, env: given },
    mode,
    names,
    flags,
    vars: { ...vars, ...(nodeEnv && { NODE_ENV: nodeEnv }) },
  };
}

/** `--env a.b=1` is `{ a: { b: '1' } }`. */
function nested(flags: Recipe['flags']): Record<string, unknown> {
  const root: Record<string, unknown> = Object.create(null);
  for (const [name, value] of Object.entries(flags)) {
    const keys = name.split('.');
    const last = keys.pop() ?? '';
    const owner = keys.reduce((object, key) => (object[key] = Object.assign(Object.create(null), object[key])), root);
    owner[last] = value;
  }
  return root;
}

function byDefault({ buildScripts = [] }: Project, configFile: string): Recipe {
  const mode = /(^|[._-])dev/i.test(path.basename(configFile)) ? 'development' : 'production';
  // As create-react-app's build script does.
  const passesMode = buildScripts.some((file) =>
    new RegExp(`config\\w*\\(['"]${mode}['"]\\)`, 'i').test(readText(file) ?? ''),
  );
  return { configFile, env: passesMode ? mode : {}, argv: { mode }, names: [], flags: {}, vars: { NODE_ENV: mode } };
}
