// Moves a package wherever its range is written: its declarations, overrides, and pnpm's catalogs.
import { type Context, stringOf } from '#kit';
import {
  applyRewrites,
  catalogKeys,
  declarationsOf,
  entryAt,
  isRange,
  type Manifest,
  manifestsOf,
  originAt,
  pnpmSettingsAbove,
  rangeFor,
  scalarAt,
} from '#kit/project';

const PINS = [['resolutions'], ['overrides'], ['pnpm', 'overrides']];

interface Move {
  manifest: Manifest;
  name: string;
}

export function moveAll(context: Context, all: Move[]): void {
  const { plan } = context;
  const moves = all.filter(({ name }) => plan.choice(name)?.release && plan.mayMove(name));
  for (const move of moves) moveInManifests(context, move);
  if (moves.length > 0) moveInPnpmSettings(context, moves);
}

function newRange({ plan }: Context, { manifest, name }: Move, old: string): string {
  const choice = plan.choice(name);
  return choice ? rangeFor(choice, manifest, old) : old;
}

function messageFor({ plan }: Context, name: string, old: string, range: string): string {
  const reason = plan.evidence.reasons?.[name];
  const cause =
    plan.choice(name)?.for ?? (plan.from < plan.to && name !== 'webpack' ? `webpack ${plan.to}` : undefined);
  return `Moved \`${name}\` from \`${old}\` to \`${range}\`${reason ? `: ${reason}` : cause ? `, to go with ${cause}` : ''}.`;
}

function moveInManifests(context: Context, move: Move): void {
  const { manifest, name } = move;
  // An override counts only at the top of a workspace, and holds the package there too.
  const pins = [...new Set([manifest, ...manifestsOf(context.project)])].flatMap((each) =>
    PINS.flatMap((keys) => [name, `**/${name}`].flatMap((key) => entryAt(each, [...keys, key]) ?? [])),
  );
  for (const entry of [...declarationsOf(manifest, name), ...pins]) {
    const old = stringOf(entry.value);
    if (old === undefined || old.startsWith('$')) continue;
    if (old.startsWith('catalog:') && isRange(context.plan.current(name)?.declaration?.range ?? old)) continue;
    const range = newRange(context, move, old);
    if (old === range) continue;
    if (isRange(old) || /^[a-z]+$/.test(old)) {
      context.change(entry, messageFor(context, name, old, range), (edit) => edit.replace(entry, range));
    } else {
      const message = `\`${name}\` comes from \`${old}\`, and webpack ${context.plan.to} needs a newer one.`;
      context.manual(entry, message, `Move it to \`${range}\` there.`);
    }
  }
}

/** In one change, as the editor takes a YAML file only whole. */
function moveInPnpmSettings(context: Context, moves: Move[]): void {
  const { root, workspace } = context.project;
  const path = pnpmSettingsAbove(root);
  const file = path === undefined ? undefined : workspace.read(path);
  if (!file) return;
  const rewrites = moves.flatMap((move) => {
    const { manifest, name } = move;
    const protocols = declarationsOf(manifest, name).flatMap(({ value }) => stringOf(value) ?? []);
    const places = [...new Set(protocols.filter((each) => each.startsWith('catalog:')))].flatMap((each) =>
      catalogKeys(each, name),
    );
    return [...places, ['overrides', name]].flatMap((keys) => {
      const scalar = scalarAt(file, keys);
      const text = scalar && isRange(scalar.text) ? newRange(context, move, scalar.text) : undefined;
      if (!scalar || text === undefined || text === scalar.text) return [];
      return { ...scalar, id: 'dependencies', subject: messageFor(context, name, scalar.text, text), text };
    });
  });
  const [first] = rewrites;
  if (!first) return;
  context.change(originAt(file, first.start), rewrites.map(({ subject }) => subject).join(' '), (edit) =>
    edit.writeFile(file.path, applyRewrites(file.text, rewrites)),
  );
}
