import {
  applyRows,
  calleeOf,
  type Context,
  definePackage,
  entriesOf,
  has,
  instancesOf,
  type KeyRow,
  objectsIn,
  type ObjectValue,
  optionsOf,
  type PackageChange,
  reaching,
  removed,
  renamed,
  setOptions,
  writesAt,
} from '#kit';
import { functionAt, takeMember } from '#kit/syntax';

const OLD = 'uglifyjs-webpack-plugin';
const NAME = 'terser-webpack-plugin';

const MINIFIER_KEYS = 'compress mangle output ecma ie8 toplevel keep_fnames keep_classnames safari10'.split(' ');

const FORMAT_KEYS =
  'ascii_only beautify braces comments ecma ie8 indent_level indent_start inline_script keep_numbers keep_quoted_props max_line_len preamble preserve_annotations quote_keys quote_style safari10 semicolons shebang shorthand source_map webkit width wrap_iife wrap_func_args';

/** Terser stops at any other key of these sections, so what Uglify alone knew has to be reported. */
const TERSER_KEYS = {
  'terserOptions.compress':
    'arguments arrows booleans booleans_as_integers collapse_vars comparisons computed_props conditionals dead_code defaults directives drop_console drop_debugger ecma builtins_ecma builtins_pure evaluate expression global_defs hoist_funs hoist_props hoist_vars ie8 if_return inline join_vars keep_classnames keep_fargs keep_fnames keep_infinity lhs_constants loops module negate_iife passes properties pure_getters pure_funcs pure_new reduce_funcs reduce_vars sequences side_effects switches top_retain toplevel typeofs unsafe unsafe_arrows unsafe_comps unsafe_Function unsafe_math unsafe_symbols unsafe_methods unsafe_proto unsafe_regexp unsafe_undefined unused warnings',
  'terserOptions.mangle':
    'cache eval ie8 keep_classnames keep_fnames module nth_identifier properties reserved safari10 toplevel',
  'terserOptions.output': FORMAT_KEYS,
  'terserOptions.format': FORMAT_KEYS,
};

const PLUGIN_ROWS: KeyRow[] = [
  ...removed('cache cacheKeys sourceMap', "it now follows webpack's `cache` and `devtool`."),
  ...removed('warningsFilter warnings', 'Terser gives no warnings.'),
  { key: 'parallel', if: ({ value }) => objectsIn(value).length > 0, remove: 'it runs in parallel by default.' },
  { key: 'chunkFilter', manual: 'is gone.', next: 'Choose the files by name, with `test`, `include` or `exclude`.' },
  ...renamed({
    ...Object.fromEntries(MINIFIER_KEYS.map((key) => [key, `terserOptions.${key}`])),
    comments: 'terserOptions.output.comments',
    beautify: 'terserOptions.output.beautify',
  }),
];

const TERSER_ROWS: KeyRow[] = [
  ...removed(
    'compress.screw_ie8 mangle.screw_ie8 output.screw_ie8 compress.cascade compress.angular output.space_colon sourceMap',
    'Terser rejects it.',
  ),
  ...renamed({ 'mangle.except': 'reserved', 'mangle.props': 'properties', 'output.bracketize': 'braces' }),
];

const terserOptions: PackageChange = {
  in: 5,
  id: 'terser-options',
  description: 'Replaces uglifyjs-webpack-plugin with terser-webpack-plugin, and removes the options that it dropped.',
  versions: 'webpack 4 → 5',
  packages: [OLD],
  applies: reaching(5),
  run(context) {
    const { plan } = context;
    for (const instance of instancesOf(context, OLD)) {
      context.change(instance, `${OLD} does not go with webpack 5; ${NAME} takes its place.`, (edit) => {
        const plugin = edit.importOf(NAME, { name: 'TerserPlugin' });
        const all = optionsOf(instance);
        edit.replace(calleeOf(instance), plugin);
        for (const entry of all.flatMap((options) => entriesOf(options, 'uglifyOptions')))
          edit.rename(entry, 'terserOptions');
        if (!all.some((options) => has(options, 'extractComments')))
          setOptions(edit, instance, { extractComments: false });
        edit.needs(NAME);
        edit.releases(OLD);
      });
      context.again();
    }
    if (!plan.reaches(NAME, 5)) return;
    const instances = instancesOf(context, NAME);
    const all = optionsOf(instances);
    applyRows(context, all, PLUGIN_ROWS, `${NAME}'s`);
    if (all.some((options) => MINIFIER_KEYS.some((key) => has(options, key)))) context.again();
    applyRows(context, all.flatMap(minifierOptionsOf), TERSER_ROWS, "Terser's");
    if (plan.passes(NAME, 3)) for (const options of all) migrateLicenceName(context, options);
    if (plan.has(NAME) && plan.passes(NAME, 2)) keepComments(context, instances);
  },
};

const minifierOptionsOf = (options: ObjectValue): ObjectValue[] =>
  entriesOf(options, 'terserOptions').flatMap(({ value }) => objectsIn(value));

function migrateLicenceName(context: Context, options: ObjectValue): void {
  for (const entry of writesAt(options, 'extractComments.filename')) {
    const inline = functionAt(entry);
    if (inline?.node.params[0]?.type !== 'Identifier') continue;
    context.change(entry, 'The function that names the licence file now gets `{ filename }`.', (edit) =>
      takeMember(edit, inline, 'filename'),
    );
  }
}

function keepComments(context: Context, instances: ReturnType<typeof instancesOf>): void {
  for (const instance of instances) {
    if (optionsOf(instance).some((options) => has(options, 'extractComments'))) continue;
    context.change(
      instance,
      'Set `extractComments: false`: licence comments would now move to files of their own.',
      (edit) => setOptions(edit, instance, { extractComments: false }),
    );
  }
}

export default definePackage('terser-webpack-plugin', {
  releases: [
    { version: '5.6.1', webpack: '^5.1', node: '10.13' },
    { version: '4.2.3', webpack: '>=4', node: '10.13' },
    { version: '1.4.6', webpack: '4', node: '6.9' },
  ],
  options: [
    {
      of: 'plugin',
      since: 5,
      keys: 'test include exclude minimizerOptions terserOptions extractComments parallel minify',
    },
    ...Object.entries(TERSER_KEYS).map(([under, keys]) => ({ of: 'plugin' as const, since: 5, under, keys })),
  ],
  rspack: { worksFrom: '5.3' },
  changes: [terserOptions],
});
