// The user's own settings for the registry: npm's, which every manager reads, with Yarn's laid over them.
import os from 'node:os';
import path from 'node:path';
import type Config from '@npmcli/config';
import { rangesIn, recordAt } from '../project/lock/lock.js';
import { onDemand } from '../source/on-demand.js';
import { foldersUp } from '../source/paths.js';
import { readText } from '../source/read.js';
import { readYaml } from '../source/yaml.js';
import type { Manager } from '../project/install.js';

/** In the form that npm's own packages take. */
export type Options = Record<string, unknown>;

export interface Settings {
  options: Options;
  /** The manager refuses a package whose peer is out of range. */
  checksPeers: boolean;
  /** It installs the peers that nobody declares. */
  addsPeers: boolean;
  /** It writes no lock file. */
  isUnlocked: boolean;
  /** Takes every token and password out of a text. */
  redact(text: string): string;
}

type Definitions = Pick<Config.Options<Config.DefinitionsObject>, 'definitions' | 'shorthands' | 'flatten'>;
const npmConfig = onDemand<typeof Config>('@npmcli/config');
const npmDefinitions = onDemand<Definitions>('@npmcli/config/lib/definitions/index.js');

export async function settingsOf(manager: Manager): Promise<Settings> {
  const { kind, folder } = manager;
  const yarn = kind === 'yarn' ? yarnOptions(folder) : kind === 'berry' ? berryOptions(folder) : {};
  const options = { ...(await npmOptions(folder)), ...yarn };
  const secrets = secretsIn(options);
  const isLenient = options.legacyPeerDeps === true;
  return {
    options,
    checksPeers: kind === 'npm' && !isLenient && options.force !== true,
    addsPeers: kind === 'npm' ? !isLenient : kind === 'pnpm' || kind === 'bun',
    isUnlocked: kind === 'npm' && options.packageLock === false,
    redact: (text) =>
      secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text).replace(/\/\/[^\s/@]+@/g, '//***@'),
  };
}

async function npmOptions(folder: string): Promise<Options> {
  const { definitions, shorthands, flatten } = npmDefinitions();
  // It writes its settings into the environment that it is given.
  const env = { ...process.env };
  const npmPath = import.meta.dirname;
  const config = new (npmConfig())({ definitions, shorthands, flatten, npmPath, cwd: folder, argv: [], env });
  try {
    await config.load();
    return { ...config.flat };
  } catch {
    // The manager will tell what is wrong with them.
    return {};
  }
}

/** Those that count least come first. */
const settingsFiles = (folder: string, name: string): string[] =>
  [os.homedir(), ...[...foldersUp(folder)].reverse()].map((each) => path.join(each, name));

function yarnOptions(folder: string): Options {
  const lines = settingsFiles(folder, '.yarnrc').flatMap((file) => [
    ...(readText(file) ?? '').matchAll(/^"?((?:@[^\s":]+:)?registry)"?\s+"?([^\s"]+)/gm),
  ]);
  const { YARN_REGISTRY } = process.env;
  return {
    ...Object.fromEntries(lines.map(([, key, url]) => [key, url])),
    ...(YARN_REGISTRY && { registry: YARN_REGISTRY }),
  };
}

function berryOptions(folder: string): Options {
  const { YARN_NPM_REGISTRY_SERVER, YARN_NPM_AUTH_TOKEN } = process.env;
  const files = settingsFiles(folder, '.yarnrc.yml').map((file) => readYaml(file) ?? {});
  const top = Object.assign({}, ...files) as Options;
  if (YARN_NPM_REGISTRY_SERVER) top.npmRegistryServer = YARN_NPM_REGISTRY_SERVER;
  if (YARN_NPM_AUTH_TOKEN) top.npmAuthToken = YARN_NPM_AUTH_TOKEN;

  const options: Options = {};
  const add = (key: string | undefined, section: unknown, server?: string): void => {
    const { npmRegistryServer = server, npmAuthToken, npmAuthIdent } = expanded(rangesIn(section));
    if (!npmRegistryServer) return;
    if (key) options[key] = npmRegistryServer;
    const address = npmRegistryServer.replace(/^https?:/, '').replace(/\/?$/, '/');
    if (npmAuthToken) options[`${address}:_authToken`] = npmAuthToken;
    if (npmAuthIdent) options[`${address}:_auth`] = npmAuthIdent.includes(':') ? btoa(npmAuthIdent) : npmAuthIdent;
  };
  const merged = (key: string): [string, unknown][] => files.flatMap((file) => Object.entries(recordAt(file[key])));
  add('registry', top);
  for (const [server, section] of merged('npmRegistries')) add(undefined, section, server);
  for (const [scope, section] of merged('npmScopes')) add(`@${scope}:registry`, section);
  return options;
}

/** Yarn fills in `${NAME}` and `${NAME:-default}`. */
function expanded(section: Record<string, string>): Record<string, string> {
  const fill = (value: string): string =>
    value.replace(/\$\{(\w+)(?::?-([^}]*))?\}/g, (_, name: string, fallback = '') => process.env[name] || fallback);
  return Object.fromEntries(Object.entries(section).map(([key, value]) => [key, fill(value)]));
}

/** Anything shorter would blank out ordinary words. */
const SHORTEST_SECRET = 4;

function secretsIn(options: Options): string[] {
  const secrets = Object.entries(options).flatMap(([key, value]) => {
    if (typeof value !== 'string') return [];
    if (/_authToken$/i.test(key)) return [value];
    if (/(_auth|_password)$/i.test(key)) return [value, Buffer.from(value, 'base64').toString().replace(/^.*?:/, '')];
    return /\/\/[^/@:]*:([^/@]+)@/.exec(value)?.[1] ?? [];
  });
  return secrets.filter(({ length }) => length >= SHORTEST_SECRET).sort((a, b) => b.length - a.length);
}
