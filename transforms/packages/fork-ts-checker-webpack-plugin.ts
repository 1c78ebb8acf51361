import {
  applyRows,
  areTogether,
  type Context,
  copyOf,
  definePackage,
  entriesOf,
  type Entry,
  type Fields,
  formsOf,
  instancesOf,
  type KeyRow,
  mayBeOn,
  nest,
  objectsIn,
  type ObjectValue,
  optionsOf,
  type PackageChange,
  removed,
  renamed,
  toPlain,
  withComments,
  formsAt,
} from '#kit';

const NAME = 'fork-ts-checker-webpack-plugin';

const linter = (key: string, next: string): KeyRow[] => [
  { key, if: ({ value }) => !mayBeOn(value), remove: 'it was off, and is gone.' },
  { key, if: ({ value }) => mayBeOn(value), manual: 'is gone.', next },
];

const MOVED: Record<string, string> = {
  tsconfig: 'typescript.configFile',
  memoryLimit: 'typescript.memoryLimit',
  checkSyntacticErrors: 'typescript.diagnosticOptions.syntactic',
  compilerOptions: 'typescript.configOverwrite.compilerOptions',
  measureCompilationTime: 'typescript.profile',
};

const ROWS: KeyRow[] = [
  ...removed(
    'workers watch silent colors useTypescriptIncrementalApi formatterOptions resolveModuleNameModule resolveTypeReferenceDirectiveModule',
    'it no longer has this option.',
  ),
  ...linter('eslint', 'Lint with eslint-webpack-plugin, and remove the option.'),
  ...linter('tslint', 'Lint from a script, and remove the option.'),
  ...linter('vue', 'Check components with vue-tsc, and remove the option.'),
];

const forkTsOptions: PackageChange = {
  in: 5,
  id: 'fork-ts-options',
  description: "Moves fork-ts-checker-webpack-plugin's options under `typescript` and `issue`.",
  run(context) {
    migrateChecker(context, optionsOf(instancesOf(context, NAME)));
  },
};

function migrateChecker(context: Context, all: ObjectValue[]): void {
  applyRows(context, all, ROWS, `${NAME}'s`);
  for (const options of all) {
    const [path] = entriesOf(options, 'typescript').filter(
      ({ value }) => objectsIn(value).length === 0 && formsOf(value).length > 0,
    );
    if (path) gatherAtPath(context, options, path);
    else applyRows(context, [options], renamed(MOVED), `${NAME}'s`);
    migrateIssueFilters(context, options);
  }
}

/** `typescript` was the path of TypeScript, and is now the object that the moved options go into. */
function gatherAtPath(context: Context, options: ObjectValue, path: Entry): void {
  const moved = entriesOf(options).filter((entry) => Object.hasOwn(MOVED, entry.key));
  const together = moved.filter((entry) => areTogether([path, entry]));
  if (together.length < moved.length) context.again();
  context.change(
    path,
    "The checker's settings for TypeScript, its path included, now go under `typescript`.",
    (edit) => {
      const fields: Fields = { typescriptPath: copyOf(path) };
      for (const entry of together) {
        Object.assign(fields, nest(MOVED[entry.key]?.split('.').slice(1) ?? [], withComments(copyOf(entry), entry)));
        edit.remove(entry, { comments: 'drop' });
      }
      edit.replace(path, fields);
    },
  );
}

function migrateIssueFilters(context: Context, options: ObjectValue): void {
  const entries = [...entriesOf(options, 'reportFiles'), ...entriesOf(options, 'ignoreDiagnostics')];
  const lists = entries.map(({ value }) => toPlain(value));
  const [first, ...others] = entries as [Entry?, ...Entry[]];
  if (!first || !lists.every((list) => Array.isArray(list))) return;
  const include: Fields[] = [];
  const exclude: Fields[] = [];
  for (const item of lists.flat() as (string | number)[]) {
    if (typeof item === 'number') exclude.push({ code: `TS${item}` });
    else if (item.startsWith('!')) exclude.push({ file: item.slice(1) });
    else include.push({ file: item });
  }
  const issue = Object.fromEntries(Object.entries({ include, exclude }).filter(([, list]) => list.length > 0));
  context.change(first, "The checker's `reportFiles` and `ignoreDiagnostics` are now `issue`.", (edit) => {
    edit.replaceEntry(first, { issue });
    for (const entry of others) edit.remove(entry);
  });
}

export default definePackage('fork-ts-checker-webpack-plugin', {
  releases: [
    { version: '9.2.4', webpack: '^5.11', node: '14.21.3', fits: { typescript: '>3.6.0' } },
    { version: '6.5.3', webpack: '5', node: '10', fits: { typescript: '>=2.7' } },
    { version: '0.5.2', webpack: '<5', node: '6.11.5' },
  ],
  keep: { 4: '>=0.4' },
  options: [{ of: 'plugin', since: 8, keys: 'async typescript formatter issue logger devServer' }],
  rspack: { twin: { name: 'ts-checker-rspack-plugin', export: 'TsCheckerRspackPlugin' } },
  migrateOptions: migrateChecker,
  changes: [
    forkTsOptions,
    {
      in: 7,
      id: 'fork-ts-features',
      description: 'Reports linting, which 7 dropped, and Vue, which 8 did.',
      lastResort: true,
      stage: 'check',
      run(context) {
        const all = optionsOf(instancesOf(context, NAME));
        for (const entry of all.flatMap((options) => entriesOf(options, 'eslint')))
          context.manual(
            entry,
            'The checker no longer runs ESLint.',
            'Use eslint-webpack-plugin, and remove `eslint`.',
          );
        const vue = all.flatMap((options) => formsAt(options, 'typescript.extensions.vue')).filter(mayBeOn);
        for (const form of context.plan.passes(NAME, 8) ? vue : [])
          context.manual(
            form,
            'The checker no longer reads `.vue` files, and says nothing of it.',
            'Check them with vue-tsc.',
          );
      },
    },
  ],
});
