import {
  ALWAYS,
  applyRows,
  type Context,
  entriesOf,
  ifSet,
  keysOf,
  objectsIn,
  reaching,
  type Transform,
  writesAt,
  writtenTruth,
} from '#kit';

const MOVED = [
  ...['Critical', 'Recursive', 'RegExp', 'Request'].flatMap((end) => [`exprContext${end}`, `unknownContext${end}`]),
  ...['Critical', 'Recursive', 'RegExp'].map((end) => `wrappedContext${end}`),
  'strictThisContextOnImports',
];
const JAVASCRIPT_ONLY = /^(amd|commonjs|system|harmony|require[A-Z]\w+|browserify|node|import)$/;

/** A rule with no condition hands its `parser` to JSON and asset modules too, which now reject strange keys. */
function moveBareParserRules(context: Context): void {
  for (const config of context.configs.filter(({ host }) => !host)) {
    for (const rule of context.rulesOf(config)) {
      if (rule.parent || keysOf(rule.value).join() !== 'parser') continue;
      const options = entriesOf(rule.value, 'parser')
        .flatMap(({ value }) => objectsIn(value))
        .flatMap((each) => entriesOf(each));
      if (!options.some(({ key }) => JAVASCRIPT_ONLY.test(key))) continue;
      context.change(
        rule.value,
        "A rule's `parser` options for JavaScript make webpack 5 throw on JSON and assets, so the rule is now limited to scripts.",
        (edit) => edit.set(rule.value, 'test', /\.([cm]?[jt]sx?|vue)$/, { first: true }),
      );
    }
  }
}

export const parserOptions: Transform = {
  id: 'w4-parser-options',
  description: 'Moves the deprecated parser settings in `module` to `module.parser.javascript`.',
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run(context) {
    const { plan, objects, rules } = context;
    moveBareParserRules(context);
    if (!plan.reaches('webpack', '5.65.0')) return;
    // A host's `module` may have a `parser` that cannot be seen.
    const own = objects.filter((object) => !context.configs.some(({ value, host }) => host && value === object));
    applyRows(
      context,
      own,
      MOVED.map((key) => ({ key: `module.${key}`, to: `parser.javascript.${key}` })),
    );
    for (const { entry, owner, config } of context.writes('module.strictExportPresence')) {
      if (!own.includes(config) || entry.when !== ALWAYS) continue;
      context.change(
        entry,
        "`module.strictExportPresence` is now `parser.javascript.exportsPresence: 'error'`.",
        (edit) =>
          writtenTruth(entry) === false
            ? edit.remove(entry)
            : edit.move(entry, owner, 'parser.javascript.exportsPresence', ifSet(entry, 'error', undefined)),
      );
    }
    if (!plan.reaches('webpack', '5.112.0')) return;
    const parsers = [
      ...rules.flatMap(({ value }) => writesAt(value, 'parser')),
      ...objects.flatMap((object) => writesAt(object, 'module.parser.javascript')),
    ];
    applyRows(
      context,
      parsers.flatMap(({ value }) => objectsIn(value)),
      [{ key: 'harmony', to: 'esm' }],
      "The parser's",
    );
  },
};
