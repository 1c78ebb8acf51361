import path from 'node:path';
import { type Context, importsThrough, type Place } from '#kit';
import {
  declarationOf,
  type DependencySection,
  type Manifest,
  namesPackage,
  statOf,
  webpackInvocations,
} from '#kit/project';
import { contains } from '#kit/syntax';

export interface Addition {
  /** Completes "Added the package: …". */
  why: string;
  at?: Place;
  /** The version that the project has been using, in place of the tables'. */
  version?: string;
  section?: DependencySection;
}

/** The packages that the project needs afterwards and that `manifests` do not declare. */
export function missingPackages(
  context: Context,
  manifests: Manifest[],
  inConfigs: ReadonlyMap<string, Place>,
): Map<string, Addition> {
  const { plan, project, packages } = context;
  const wanted = new Map<string, Addition>();
  const want = (name: string, why: string, at?: Place): void => {
    if (!wanted.has(name)) wanted.set(name, { why, at });
  };
  for (const name of packages.needed) want(name, 'the migrated build needs it');

  // A host brings its own webpack and loaders.
  const isPlain = !plan.hosted;
  const terser = 'terser-webpack-plugin';
  if (isPlain && plan.to === 5 && inConfigs.has(terser) && context.enabled('w4-terser-dependency')) {
    want(terser, 'the config imports it, and webpack no longer brings it along');
  }
  if (isPlain && plan.from < plan.to) {
    if (!plan.target) wantBundler(context, want);
    if (plan.replacesNodeSass && !plan.has('sass-embedded'))
      want('sass', `node-sass ${plan.before('node-sass')} does not install on this Node`);
    for (const [name, at] of inConfigs) {
      const isOwn = name === manifests[0]?.data.name || statOf(path.join(project.root, name)) !== undefined;
      if (name === terser || isOwn || (plan.to === 5 && context.catalogue.get(name)?.retired !== undefined)) continue;
      if (plan.has(name) || (isReallyUsed(context, name) && !isSwitchedOff(context, name)))
        want(name, 'the config uses it', at);
    }
  }
  for (const [name, why] of Object.entries(plan.evidence.reasons ?? {})) if (!plan.has(name)) want(name, why);
  for (const name of wanted.keys()) {
    for (const peer of Object.keys(plan.choice(name)?.release?.needs ?? {})) want(peer, `${name} needs it`);
  }
  return new Map([...wanted].filter(([name]) => !declarationOf(manifests, name)));
}

/** Not so the loaders that a helper makes up for every language, or a package named by a computed path. */
function isReallyUsed(context: Context, name: string): boolean {
  const { plan, evaluations } = context;
  const uses = context.uses(name);
  // A loader that the lock file never had belongs to a rule that nothing has needed.
  const wasMissing = uses.length > 0 && plan.current('webpack')?.exact && !plan.current(name, true);
  if (!wasMissing && evaluations.some(({ files }) => files.some((file) => namesPackage(file, name)))) return true;
  return uses.some(({ rule }) => importsThrough(context, rule).length > 0);
}

/** Whether only branches that are never taken import it, as for a feature that a setting leaves off. */
function isSwitchedOff({ evaluations }: Context, name: string): boolean {
  const imports = evaluations.flatMap(({ references, untaken }) =>
    references.filter((each) => each.package === name).map(({ importedAt }) => ({ at: importedAt, untaken })),
  );
  return (
    imports.length > 0 &&
    imports.every(({ at, untaken }) => untaken.some(({ file, node }) => file === at?.file && contains(node, at.node)))
  );
}

function wantBundler({ plan, project }: Context, want: (name: string, why: string) => void): void {
  const invocations = webpackInvocations(project);
  want('webpack', 'the config is written for this version');
  // With no script and no program that calls webpack, someone runs the command that came with webpack 3.
  const isRunByHand = plan.from < 4 && !project.buildScripts?.length;
  if (plan.to >= 4 && (invocations.length > 0 || isRunByHand))
    want('webpack-cli', "webpack's command is a package of its own");
  if (invocations.some(({ serve }) => serve)) want('webpack-dev-server', 'a script starts it');
}
