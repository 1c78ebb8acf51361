import {
  announcesFiles,
  applyRows,
  code,
  type Context,
  entriesOf,
  type Entry,
  expression,
  formsAt,
  formsOf,
  has,
  keysOf,
  nameOf,
  objectsIn,
  type ObjectValue,
  primitivesIn,
  reaching,
  spellingOf,
  textsIn,
  type Transform,
  type WholeConfig,
  writesByPattern,
} from '#kit';
import { type TextFile, textFilesOf } from '#kit/project';
import { isFunction, mentionsOf } from '#kit/syntax';

const COMMON = { versions: 'webpack 4 → 5', stage: 'current' } as const;
export const SPLIT = 'optimization.splitChunks';

const groupsOf = (split: ObjectValue): ObjectValue[] =>
  writesByPattern(split, 'cacheGroups.*').flatMap(({ entry }) => objectsIn(entry.value));

/** Whether a group, or the built-in ones for `split` itself, takes modules out of the scripts that a page names. */
function splitsEntries(group: ObjectValue, split: ObjectValue): boolean {
  const chunks = formsAt(has(group, 'chunks') ? group : split, 'chunks');
  return chunks.some((form) => form.kind === 'function' || /^(all|initial)$/.test(textsIn(form)[0] ?? ''));
}

export const entrySplitters = (split: ObjectValue): ObjectValue[] =>
  [split, ...groupsOf(split)].filter((group) => splitsEntries(group, split));

const isNamed = (group: ObjectValue): boolean =>
  formsAt(group, 'name').some((form) => form.kind !== 'primitive' || form.value !== true);

/** The groups whose chunks webpack 4 gave names such as `vendors~main`. */
function automaticallyNamed(split: ObjectValue): ObjectValue[] {
  if (isNamed(split)) return [];
  const groups = groupsOf(split);
  const takesPackages = (group: ObjectValue): boolean =>
    formsAt(group, 'test').some((test) => test.kind === 'regexp' && /^\W*node_modules\W*$/.test(test.value.source));
  const isBuiltInIdle = groups.some((group) => takesPackages(group) && splitsEntries(group, split));
  return entrySplitters(split).filter((group) => (group === split ? !isBuiltInIdle : !isNamed(group)));
}

const SERVER_CODE = /\.(py|rb|erb|php|twig|jinja2?|j2|njk|cshtml|jsp|haml|slim|liquid|go|ftl)$/;

const projectTexts = ({ project }: Context): TextFile[] => textFilesOf(project, [], SERVER_CODE);

/** The first file that asks for a chunk by a name such as `vendors~main`, and is no built file or list of them. */
function spellsOutName(
  context: Context,
  config: WholeConfig,
  split: ObjectValue,
  delimiter: string,
): string | undefined {
  const entries = formsAt(config.value, 'entry').flatMap(objectsIn).flatMap(keysOf);
  const groups = ['vendors', ...entries, ...formsAt(split, 'cacheGroups').flatMap(objectsIn).flatMap(keysOf)];
  const names = groups.flatMap((group) => ['main', ...entries].map((entry) => group + delimiter + entry));
  return context
    .cached(projectTexts)
    .find(
      ({ path, text }) =>
        !path.endsWith('.json') &&
        text.includes(delimiter) &&
        !text.includes('webpackJsonp') &&
        names.some((name) => text.includes(`${name}'`) || text.includes(`${name}"`)),
    )?.path;
}

function keepAutomaticNames(context: Context, config: WholeConfig, split: ObjectValue): boolean {
  const isHashed = formsAt(config.value, 'output.filename')
    .flatMap(textsIn)
    .some((name) => /hash(:\d+)?\]/.test(name));
  if (automaticallyNamed(split).length === 0) return false;
  const delimiter = formsAt(split, 'automaticNameDelimiter').flatMap(textsIn)[0] ?? '~';
  const isAnnounced = isHashed || announcesFiles(context, config);
  const asker = isAnnounced ? spellsOutName(context, config, split, delimiter) : undefined;
  if (isAnnounced && !asker) return false;
  const reason = asker
    ? `${nameOf(context, asker)} asks for one`
    : 'no plugin here tells the pages which files to load';
  const entries = formsAt(config.value, 'entry').flatMap(objectsIn).flatMap(keysOf);
  const name = code`(module, chunks, group) => {
  const names = chunks.map((chunk) => chunk.name).sort();
  const prefix = { defaultVendors: ['vendors'], default: [] }[group] || [group];
  return names.every(Boolean) ? prefix.concat(names).join(${delimiter}) : undefined;
}`;
  const isDevelopment = formsAt(config.value, 'mode').flatMap(textsIn).includes('development');
  context.change(
    entriesOf(split, 'name')[0] ?? split,
    `webpack 5 no longer gives split chunks names such as \`vendors${delimiter}main\`, and ${reason}.`,
    (edit) => {
      // With the new limits, a chunk that no page loads could appear.
      if (!isDevelopment && !has(split, 'minSize')) edit.set(split, 'minSize', 30000);
      if (!isDevelopment && entries.length > 1 && !has(split, 'maxInitialRequests'))
        edit.set(split, 'maxInitialRequests', 3);
      edit.set(split, 'name', name);
    },
  );
  return true;
}

export const splitName: Transform = {
  ...COMMON,
  id: 'w4-split-name',
  description: 'Removes `splitChunks.name: true`, and keeps names such as `vendors~main` where pages spell them out.',
  applies: reaching(5),
  run(context) {
    const kept = new Set<unknown>();
    for (const config of context.plan.from === 4 ? context.configs.filter(({ host }) => !host) : []) {
      for (const split of formsAt(config.value, SPLIT).flatMap(objectsIn))
        if (keepAutomaticNames(context, config, split)) kept.add(entriesOf(split, 'name')[0]?.site?.node);
    }
    const message = 'webpack 5 does not take `name: true`; a split chunk without a name gets an id.';
    const paths = [`${SPLIT}.name`, `${SPLIT}.cacheGroups.*.name`];
    for (const { entry } of context.objects.flatMap((object) =>
      paths.flatMap((path) => writesByPattern(object, path)),
    )) {
      const forms = primitivesIn(entry.value);
      const on = forms.find(({ value }) => value === true);
      if (!on || kept.has(entry.site?.node)) continue;
      const isFlag =
        forms.length === formsOf(entry.value).length && forms.every(({ value }) => typeof value === 'boolean');
      context.change(entry, message, (edit) =>
        isFlag ? edit.remove(entry) : edit.replace(spellingOf(entry, on), false),
      );
    }
  },
};

export const splitVendors: Transform = {
  ...COMMON,
  id: 'w4-split-vendors',
  description: 'Renames the cache group `vendors`, which overrode the built-in one, to `defaultVendors`.',
  // In any other version, `vendors` is a name like the rest.
  applies: ({ from, to }) => from === 4 && to >= 5,
  run(context) {
    applyRows(context, context.objects, [
      {
        key: `${SPLIT}.cacheGroups.vendors`,
        if: (_, groups) => !has(groups, 'defaultVendors'),
        to: 'defaultVendors',
        why: 'the built-in group that it overrides has that name.',
      },
    ]);
  },
};

function migrateTest(context: Context, entry: Entry): void {
  for (const { kind, origin } of formsOf(entry.value)) {
    if (kind !== 'function' || !origin || !isFunction(origin.node)) continue;
    const { file, node } = origin;
    const [module, chunks] = node.params;
    if (chunks?.type !== 'Identifier') continue;
    const mentions = mentionsOf(chunks.name, { file, node: node.body });
    const isNew = /\.(chunkGraph|moduleGraph)\b/.test(file.slice(node));
    if (mentions.length === 0 || isNew) continue;
    const message = "A cache group's `test` now gets `{ chunkGraph }` where it got the module's chunks.";
    if (module?.type !== 'Identifier' || chunks.typeAnnotation) {
      context.manual(entry, message, 'Use `chunkGraph.getModuleChunks(module)`.');
      continue;
    }
    context.change(entry, message, (edit) => {
      edit.replace({ file, node: chunks }, expression('{ chunkGraph }'));
      for (const mention of mentions)
        edit.replace({ file, node: mention }, code`chunkGraph.getModuleChunks(${expression(module.name)})`);
    });
  }
}

export const splitTest: Transform = {
  ...COMMON,
  id: 'w4-split-test',
  description: "Rewrites a cache group's `test` function that reads the module's chunks.",
  applies: ({ from, to }) => from < 5 && to >= 5,
  run(context) {
    for (const object of context.objects)
      for (const { entry } of writesByPattern(object, `${SPLIT}.cacheGroups.*.test`)) migrateTest(context, entry);
  },
};
