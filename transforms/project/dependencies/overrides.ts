// Tells the package manager which release of an indirect package or a peer to take, each manager in its own words.
import { atLeast, type Context, majorOf, objectsIn, stringOf } from '#kit';
import { enforcesEngines, entryAt, type Manifest, managerOf, type Override } from '#kit/project';

/** `top` is the package.json beside the lock file. */
export function writeOverrides(context: Context, top: Manifest): void {
  for (const { parent, name, range, why } of [...forOldNode(context), ...(context.plan.evidence.overrides ?? [])]) {
    const keys = keysFor(context, parent, name);
    if (entryAt(top, keys)) continue;
    // npm takes a range for the parent itself under `.`, once it has others below it.
    const pinned = keys.length > 2 && keys[0] === 'overrides' ? entryAt(top, keys.slice(0, 2)) : undefined;
    const own = stringOf(pinned?.value);
    const section = entryAt(top, keys.slice(0, 1));
    if (section && objectsIn(section.value).length === 0) continue;
    const whose = parent === undefined ? '' : ` for \`${parent}\``;
    context.change(
      section ?? top.value,
      `Set \`${name}\` to \`${range}\`${whose} in \`${keys[0]}\`: ${why}.`,
      (edit) =>
        pinned && own !== undefined
          ? edit.replace(pinned, { '.': own, [name]: range })
          : edit.set(top.value, keys, range),
    );
  }
}

function keysFor({ project }: Context, parent: string | undefined, name: string): string[] {
  const below = (joined: string): string => (parent === undefined ? name : joined);
  switch (managerOf(project.root).kind) {
    case 'npm':
      return parent === undefined ? ['overrides', name] : ['overrides', parent, name];
    case 'yarn':
      return ['resolutions', below(`**/${parent}/${name}`)];
    case 'berry':
      return ['resolutions', below(`${parent}/${name}`)];
    case 'pnpm':
      return ['pnpm', 'overrides', below(`${parent}>${name}`)];
    case 'bun':
      return ['overrides', name];
  }
}

/** Where the manager refuses a package for its `engines`, those that the tables know to have outgrown the project's Node. */
function forOldNode({ plan, project, catalogue }: Context): Override[] {
  const pins = [...catalogue.keys()].flatMap((name) =>
    plan.has(name) && plan.mayMove(name) ? (plan.choice(name)?.release?.pins ?? []) : [],
  );
  return pins
    .filter(({ below }) => !atLeast(plan.node.version, below) && enforcesEngines(project.root))
    .map(({ name, version, below }) => ({
      name,
      range: version,
      why: `later releases need Node ${below}, and the install refuses them on Node ${majorOf(plan.node.version)}`,
    }));
}
