// What package.json alone cannot settle: packages and Node versions that do not go with the target.
import { atLeast, type Context, majorOf, type Place } from '#kit';
import {
  declarationsOf,
  declaredNames,
  entryAt,
  inRange,
  isRange,
  type Manifest,
  originAt,
  sectionOf,
} from '#kit/project';
import { whereUsed } from './removals.js';

export function reportConflicts(context: Context, manifest: Manifest, removed: ReadonlySet<string>): void {
  const { plan } = context;
  for (const name of declaredNames(manifest)) {
    if (!removed.has(name)) reportPackage(context, name, declarationsOf(manifest, name)[0]);
  }
  const offered = sectionOf(manifest, 'peerDependencies').get('webpack');
  if (offered !== undefined && !plan.target && isRange(offered) && !inRange(plan.after('webpack') ?? '', offered)) {
    context.note(
      entryAt(manifest, ['peerDependencies', 'webpack']),
      `This package still asks its users for webpack \`${offered}\`. Widen that if it supports ${plan.to}.`,
    );
  }
}

function reportPackage(context: Context, name: string, at: Place): void {
  const { plan } = context;
  const advice = plan.to === 5 ? context.catalogue.get(name)?.retired : undefined;
  if (advice)
    return context.manual(
      at,
      `No release of \`${name}\` goes with webpack 5, and the project still uses it${whereUsed(context, name)}.`,
      advice,
    );
  if (name === 'node-sass' && plan.replacesNodeSass) {
    const message = `\`node-sass\` ${plan.before(name)} does not install on Node ${majorOf(plan.node.version)}, and the project still names it${whereUsed(context, name)}.`;
    return context.manual(at, message, 'Use `sass` there, then remove node-sass.');
  }
  const choice = plan.choice(name);
  for (const [peer, range] of Object.entries(choice?.unmet ?? {})) {
    // Where the package itself names a range, the registry's answer has dealt with it.
    if ((plan.evidence.peers?.[name]?.[peer] ?? '*') !== '*') continue;
    context.manual(
      at,
      `No release of \`${name}\` for webpack ${plan.to} works with \`${peer}\` ${plan.after(peer)}.`,
      `Move ${peer} to \`${range}\`, or do without ${name}.`,
    );
  }
  // With an HTML template, webpack writes a `node:` import into code that the plugin runs.
  const oldest = name === 'html-webpack-plugin' && plan.to === 5 ? '14.18' : choice?.release?.node;
  if (oldest !== undefined && !atLeast(plan.node.version, oldest)) {
    context.manual(
      at,
      `With webpack ${plan.to}, \`${name}\` needs Node ${oldest}, and the project names Node ${plan.node.version.replace(/\.99\.0$/, '')}.`,
      `Build on Node ${oldest} or later.`,
    );
  }
  if (choice?.release) return;
  if (plan.to === 5 && isUnknownTool(context, name))
    context.note(at, `\`${name}\` stays as it is, and nothing here tells whether this release runs on webpack 5.`);
  if (plan.evidence.peers?.[name]) return;
  for (const [peer, range] of Object.entries(plan.current(name)?.peers ?? {})) {
    const version = plan.has(peer) ? plan.choice(peer)?.release?.version : undefined;
    if (version === undefined || typeof range !== 'string' || !isRange(range) || inRange(version, range)) continue;
    context.manual(
      at,
      `\`${name}\` ${plan.before(name)} asks for \`${peer}\` \`${range}\`, so npm will refuse to install it beside ${version}.`,
      `Move to a release of ${name} that takes ${peer} ${majorOf(version)}, or replace it.`,
    );
  }
}

/** A loader or plugin that the tables lack, and whose own peer range is not at hand. */
const isUnknownTool = ({ catalogue, plan, calls, uses }: Context, name: string): boolean =>
  !catalogue.get(name)?.releases &&
  (plan.evidence.peers?.[name] ?? plan.current(name)?.peers)?.webpack === undefined &&
  // A loader uses little of webpack, so it is in doubt only while its package.json is unread.
  ((uses(name).length > 0 && !(plan.evidence.peers?.[name] ?? plan.current(name)?.peers)) ||
    (/webpack|-plugin$/.test(name) && calls(name).some(({ call }) => call?.isNew)));

export function reportNode(context: Context): void {
  const { plan, project } = context;
  const target = plan.target?.title ?? `webpack ${plan.to}`;
  const chosen = majorOf(plan.node.version);
  for (const { range, location, open } of plan.node.outgrown) {
    const file = project.workspace.original(location.file);
    const offset =
      (file?.text.split('\n', location.line - 1).join('\n').length ?? 0) + (location.line > 1 ? location.column : 0);
    const at = file && originAt(file, offset);
    const fact = `${target} needs Node ${plan.node.required} or later, and the project ${open ? 'allows' : 'asks for'} \`${range}\`.`;
    const outcome = `Packages were chosen for Node ${chosen}`;
    if (open) context.note(at, `${fact} ${outcome}; raise this if it is about the build.`);
    else context.manual(at, `${fact} ${outcome}.`, `Move the project to Node ${chosen}, here and in CI.`);
  }
}
