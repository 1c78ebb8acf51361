import { type Context, majorOf, rulesOf, ruleTreeOf, type Transform, writtenUseItems } from '#kit';
import { declarationsOf, type HostInUse, ownManifest, relativePath } from '#kit/project';

export const hostVersion: Transform = {
  id: 'host-version',
  description: 'Say which version of a framework is needed before its webpack hook can move',
  stage: 'check',
  reportsOnHosts: true,
  applies: ({ held, has }) => held.length > 0 || has('react-scripts'),
  run(context) {
    reportPreflight(context);
    // Where nothing moves, one item for each host says it all.
    const { held } = context.plan;
    const isFirst = ({ host }: HostInUse, at: number): boolean =>
      held.findIndex((each) => each.host.name === host.name) === at;
    for (const each of context.evaluations.length === 0 ? held.filter(isFirst) : held) report(context, each);
  },
};

/** react-scripts 2 to 4 compare the webpack at the top of node_modules with their own, hook or no hook. */
function reportPreflight(context: Context): void {
  const { plan, project } = context;
  const major = majorOf(plan.before('react-scripts') ?? '0');
  const manifest = ownManifest(project);
  if (major < 2 || major > 4 || plan.hosted || plan.target || plan.from === plan.to || !manifest) return;
  if (context.evaluations.length === 0) return;
  context.manual(
    declarationsOf(manifest, 'react-scripts')[0],
    `react-scripts ${major} runs its own webpack 4, and refuses to start beside webpack ${plan.to}.`,
    'Upgrade to react-scripts 5, or set SKIP_PREFLIGHT_CHECK=true in .env.',
  );
}

function report(context: Context, used: HostInUse): void {
  const { host, evaluation, release, runs, instead } = used;
  const { plan } = context;
  if (typeof runs === 'number' && runs > plan.to && !plan.target) return;
  const [config] = evaluation.configs;
  const at = config?.hook?.receiver ??
    config?.value.origin ??
    config?.hook?.settings?.origin ?? { file: evaluation.file, node: evaluation.file.root };
  const runner = release ? `${host.name} (\`${release}\`)` : host.name;
  const state =
    runs === undefined
      ? `package.json does not say which version of ${host.name} runs this file`
      : instead
        ? `${runner} builds with ${instead}`
        : `${runner} runs ${runs === 'project' || plan.target ? 'webpack' : `webpack ${runs}`}${runs === 'project' ? '' : ' and owns that choice'}`;
  const isAlone = context.evaluations.length === 0;
  const shared = isAlone ? [] : sharedWithMigrated(context, used);
  const message = `${state}, so this file was left as it is.`;
  if (isAlone) return context.manual(at, message, nextStep(context, used));
  if (shared.length === 0) return context.note(at, `${message} ${nextStep(context, used)}`);
  context.manual(
    at,
    `${message} It also uses what moved with the other configs: \`${shared.join('`, `')}\`.`,
    nextStep(context, used),
  );
}

function nextStep({ plan }: Context, { host, runs, change }: HostInUse): string {
  if (plan.target)
    return `Move to ${plan.target.title} in the way that ${host.name} documents, or keep webpack for it.`;
  if (runs === undefined) return 'Declare its package in package.json, then run `migrate` again.';
  if (plan.to < 5)
    return `Upgrade ${host.name} to a release that runs webpack ${plan.to}, then run \`migrate --from ${runs}\`.`;
  if (change) return `${change} for webpack 5, then run \`migrate --from ${runs}\` to move the hook.`;
  if (!host.forWebpack5) return `No release of ${host.name} runs webpack 5, so the move needs another tool.`;
  return `webpack 5 needs ${host.forWebpack5} or later. Upgrade to that, then run \`migrate --from ${runs}\` to move the hook.`;
}

/** The files and loaders that the host's hook has in common with the migrated configs. */
function sharedWithMigrated({ plan, project }: Context, { evaluation }: HostInUse): string[] {
  const changed = project.workspace.changes().flatMap(({ before }) => before?.path ?? []);
  const files = evaluation.files
    .filter(({ path }) => changed.includes(path))
    .map(({ path }) => relativePath(project.root, path));
  const rules = evaluation.configs.flatMap((config) => rulesOf(ruleTreeOf(config, plan.from)));
  const packages = [
    ...rules.flatMap(writtenUseItems).flatMap(({ name }) => name?.package ?? []),
    ...evaluation.references.flatMap((reference) => (reference.importedAt ? [reference.package] : [])),
  ];
  return [...files, ...new Set(packages.filter((name) => plan.has(name) && plan.choice(name)?.release))];
}
