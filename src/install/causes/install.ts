// Why installs fail, in the words of npm, Yarn and pnpm.
import { factsOf } from '../../project/lock/lock.js';
import { isRange, lowestOf, majorOf } from '../../project/versions/semver.js';
import { runsOn } from '../node-fit.js';
import { accepts, pickedFor } from '../registry.js';
import type { Advice } from '../remedy.js';
import { wayAround } from '../settle.js';
import { isBundler, type Situation } from '../situation.js';
import { type Cause, type Groups, NAME, sign, type Way } from './cause.js';

const AGAIN = 'then run the same command again.';
const manual = (name: string | undefined, message: string, next: string): Advice => ({
  kind: 'manual',
  name,
  message,
  next,
});

/** A peer that npm finds out of range. It may be one of an indirect package, which nothing told of before. */
function peerWays(
  { peer = '', range = '', wanter = '', version = '' }: Groups,
  situation: Situation,
  found: string,
): Way[] {
  const { declared, changed, lock } = situation;
  const own = declared.get(peer);
  const has = own ? (own.kept?.version ?? lowestOf(own.range)) : found;
  if (!has || !isRange(range) || accepts(range, has)) return [];
  const conflict = { wanter: factsOf(wanter, { version }), peer: factsOf(peer, { version: has }), range };
  const isOurs = isBundler(peer) || changed.has(peer) || changed.has(wanter);
  const isRefreshable = isOurs && !declared.has(wanter) && lock?.packages().some(({ name }) => name === wanter);
  const why = `its release ${version} does not take \`${peer}\` ${has}`;
  return [
    ...(isRefreshable ? [{ kind: 'unlock', name: wanter, why } as const] : []),
    wayAround(situation, conflict, isOurs),
  ];
}

async function engineWays({ name = '', version = '', node = '' }: Groups, situation: Situation): Promise<Way[]> {
  const { lock, declared, nodes } = situation;
  const fact = `\`${name}\` ${version} needs Node \`${node}\``;
  const why = `its release ${version} needs Node \`${node}\``;
  const running = ((await situation.releasesOf(name)) ?? []).filter((release) => runsOn(release, nodes));
  const pins = (lock?.packages() ?? []).flatMap((parent) => {
    const range = parent.dependencies[name];
    const fit = range !== undefined && accepts(range, version) ? pickedFor(range, running) : undefined;
    return fit ? ({ kind: 'override', parent: parent.name, name, range: fit.version, why } as const) : [];
  });
  // The application's own libraries keep their versions.
  const refresh: Way[] = declared.has(name) ? [] : [{ kind: 'unlock', name, why }, pins];
  const message = `${fact}, and the install ran on Node ${majorOf(process.versions.node)}.`;
  return [...refresh, manual(name, message, `Move to a release of ${name} that runs there, or change Node, ${AGAIN}`)];
}

const goneWays = ({ name = '', version = '' }: Groups, { declared }: Situation): Way[] => [
  ...(declared.has(name) ? [] : [{ kind: 'unlock', name, why: `the registry no longer has ${version}` } as const]),
  manual(name, `The registry does not have \`${name}\` ${version}.`, `Choose a release that it has, ${AGAIN}`),
];

const unmatchedWays = ({ name = '', range = '' }: Groups): Way[] => [
  manual(name, `The registry has no release of \`${name}\` in \`${range}\`.`, `Choose a range that it has, ${AGAIN}`),
];

export const INSTALL_CAUSES: Cause[] = [
  {
    sign: /^npm (?:error|ERR!) Found: (?<found>\S+)@(?<has>\S+)$/gm,
    ways({ found, has = '' }, situation, output) {
      const wants = sign`peer(?:Optional)? (?<peer>${NAME})@"(?<range>[^"]*)" from (?<wanter>${NAME})@(?<version>\S+)`;
      const cases = [...output.matchAll(wants)].map(({ groups }): Groups => ({ ...groups }));
      return cases
        .filter(({ peer }) => peer === found)
        .flatMap((groups) => peerWays(groups, situation, /^\d/.test(has) ? has : ''));
    },
  },
  {
    sign: sign`^error (?<name>${NAME})@(?<version>\S+): The engine "node" is incompatible.*Expected version "(?<node>[^"]*)"`,
    ways: engineWays,
  },
  {
    sign: sign`notsup Not compatible with your version of node\/npm: (?<name>${NAME})@(?<version>\S+)\n.*Required: .*"node":"(?<node>[^"]*)"`,
    ways: engineWays,
  },
  {
    sign: sign`Your Node version is incompatible with "(?:\S*\/)??(?<name>${NAME})[@/](?<version>\d[^"]*)"\.\s+Expected version: (?<node>.*)`,
    ways: engineWays,
  },
  {
    sign: sign`^(?=.*\b404\b).*?\/(?<name>${NAME})\/-\/[\w.-]+?-(?<version>\d+\.\d+\.\d+[\w.-]*)\.tgz`,
    ways: goneWays,
  },
  { sign: sign`No matching version found for (?<name>${NAME})@(?<range>.*?)\.?$`, ways: unmatchedWays },
  { sign: sign`Couldn't find any versions for "(?<name>${NAME})" that matches "(?<range>[^"]*)"`, ways: unmatchedWays },
  {
    sign: sign`Override for (?<name>${NAME})@\S+ conflicts with direct dependency`,
    ways: ({ name }) => [
      manual(
        name,
        `\`overrides\` gives \`${name}\` another range than its own line does.`,
        `Make them the same, ${AGAIN}`,
      ),
    ],
  },
  { sign: /\bENOTEMPTY\b.*node_modules/g, ways: () => [{ kind: 'empty-node-modules' }] },
  {
    sign: sign`^(?:npm (?:error|ERR!) path|error) \S*node_modules\/(?<name>${NAME})(?:\n.*command failed|: Command failed)`,
    ways: ({ name = '' }, { declared }) => [
      ...(declared.has(name) ? [] : [{ kind: 'unlock', name, why: 'its install script fails on this Node' } as const]),
      manual(
        name,
        `The install script of \`${name}\` failed.`,
        `Move to a release that installs on this Node, or install on the Node that it was made for, ${AGAIN}`,
      ),
    ],
  },
  {
    sign: /\b(?:EINTEGRITY|Integrity check failed|ERR_PNPM_TARBALL_INTEGRITY)\b/g,
    ways: () => [
      manual(
        undefined,
        'A download does not have the checksum that the lock file records.',
        `Find out which is right, ${AGAIN}`,
      ),
    ],
  },
  {
    sign: /\b(?:E40[13]|ERR_PNPM_FETCH_40[13]|40[13] (?:Unauthorized|Forbidden))\b/g,
    ways: () => [manual(undefined, 'The registry refused the install.', `Log in to it, ${AGAIN}`)],
  },
  {
    sign: /\b(?:ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ECONNRESET|ETIMEDOUT)\b/g,
    ways: () => [
      manual(
        undefined,
        'The install could not reach a server.',
        `Check the network and the addresses in the lock file, ${AGAIN}`,
      ),
    ],
  },
];
