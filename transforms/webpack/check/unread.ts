// Configs, and parts of them, that evaluation could not see, and so no transform has migrated.
import {
  asWritten,
  type Config,
  type Context,
  entriesOf,
  type External,
  flatten,
  formsOf,
  isOpaque,
  NEVER,
  objectsIn,
  type Place,
  reasonOf,
  ruleTreeOf,
  type Unknown,
} from '#kit';
import { entryAt, ownManifest, relativePath } from '#kit/project';

/** The parts whose options differ between majors. */
const SECTIONS = ['output', 'optimization', 'resolve', 'node', 'devServer', 'plugins'];

interface Gap {
  what: string;
  value: Unknown | External;
  at?: Place;
}

function gapsIn(config: Config, major: number): Gap[] {
  const { value, file } = config;
  if (value.kind !== 'object') return [{ what: 'This config', value, at: value.origin ?? { file, node: file.root } }];
  const { rest } = value;
  if (rest && asWritten(rest.when) !== NEVER)
    return [{ what: 'A part of this config', value: rest.value, at: rest.value.origin ?? value }];
  const sections = SECTIONS.flatMap((key) => entriesOf(value, key)).flatMap((entry) =>
    formsOf(entry.value).flatMap((form) =>
      isOpaque(form) ? { what: `\`${entry.key}\``, value: form, at: entry } : [],
    ),
  );
  const [module] = entriesOf(value, 'module');
  const lists = objectsIn(module?.value).flatMap((each) => entriesOf(each, 'rules'));
  const rules = flatten(ruleTreeOf(config, major)).flatMap((node) =>
    node.kind === 'unseen' && asWritten(node.when) !== NEVER
      ? { what: 'Some of the rules', value: node.value, at: node.value.origin ?? lists.at(-1) ?? module }
      : [],
  );
  return [...sections, ...rules];
}

export function reportUnread({ evaluations, plan, project, manual, note }: Context): void {
  for (const file of plan.from === plan.to && !plan.target ? [] : (project.foreignConfigs ?? [])) {
    const name = relativePath(project.root, file);
    const manifest = ownManifest(project);
    manual(
      manifest && entryAt(manifest, ['scripts']),
      `A script builds with \`${name}\`, which is in a language that cannot be read, and so was not migrated.`,
      `Convert it to JavaScript, then run \`migrate --from ${plan.from} --config FILE\`.`,
    );
  }
  const configs = evaluations.flatMap((evaluation) => evaluation.configs).filter(({ host }) => !host);
  for (const { what, value, at } of configs.flatMap((config) => gapsIn(config, plan.to))) {
    const message = `${what} could not be read, and so went unchecked: ${reasonOf(value)}.`;
    const next =
      value.kind === 'external' && !value.request.includes(':') && plan.has(value.package)
        ? `Use a release of ${value.package} that supports webpack ${plan.to}, then run \`migrate --verify\`.`
        : `Check it by hand against webpack ${plan.to}, or run \`migrate --verify\` after installing.`;
    // What worked on this webpack before still does.
    if (plan.from === plan.to && !plan.target) note(at, message);
    else manual(at, message, next);
  }
}
