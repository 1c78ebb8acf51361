// From the options of UglifyJsPlugin, built in or from its package, to those of TerserPlugin.
import {
  type Code,
  code,
  entriesOf,
  type Entry,
  expressionOf,
  type External,
  type Fields,
  formsOf,
  isFields,
  type MigrationEditor,
  type ObjectValue,
  optionsOf,
  toPlain,
} from '#kit';
import { copyOfSetting } from '../../shared/old-arguments.js';

export interface Minifier {
  options: Fields;
  /** False when webpack's default minifier does the same, as long as there are no licence comments. */
  hasSettings: boolean;
  /** It takes only some of the files. */
  isPartial: boolean;
  /** Options that Terser has no counterpart for. */
  lost: Entry[];
  /** Keys that Uglify never read where they stand. */
  ignored: Entry[];
  /** The options cannot be seen. */
  isUnread: boolean;
}

/** These never changed the output. */
const IDLE =
  /^(sourceMap|sourcemap|cache|cacheKeys|parallel|warnings|warningsFilter|minimize|exportOnlyLocals|screw_ie8)$/;

const ON_BY_DEFAULT =
  'booleans collapse_vars comparisons conditionals dead_code drop_debugger evaluate if_return join_vars loops negate_iife properties reduce_vars sequences side_effects switches typeofs unused';
const OFF_BY_DEFAULT =
  'drop_console hoist_funs hoist_vars keep_fnames keep_classnames keep_infinity toplevel unsafe unsafe_comps unsafe_math unsafe_proto unsafe_Function unsafe_regexp';

/** For each section, Terser's options with their defaults; `undefined` where any value has to be passed on. */
const SECTIONS: Record<string, Map<string, unknown>> = {
  compress: table(
    ON_BY_DEFAULT,
    OFF_BY_DEFAULT,
    'ecma global_defs inline keep_fargs passes pure_funcs pure_getters top_retain',
  ),
  mangle: table('', 'eval safari10 toplevel', 'properties reserved'),
  output: table(
    'semicolons',
    'ascii_only beautify braces keep_quoted_props quote_keys webkit wrap_iife safari10',
    'comments ecma indent_level inline_script max_line_len preamble quote_style',
  ),
  parse: table('', 'bare_returns', 'ecma html5_comments shebang'),
};
const TOP = table('', 'ie8 keep_classnames keep_fnames safari10 toplevel', 'ecma nameCache');
const RENAMED = new Map(
  Object.entries({ except: 'reserved', props: 'properties', bracketize: 'braces', compressor: 'compress' }),
);
/** Uglify's own steps, which Terser has dropped or always takes. */
const OBSOLETE = /^(cascade|angular|sort|space_colon)$/;

/** What else some release of the plugin read outside the sections. */
const READ_AT_TOP = /^(uglifyOptions|minify|chunkFilter|wrap|enclose)$/;

function table(on: string, off: string, others: string): Map<string, unknown> {
  const rows = (names: string, value: unknown): [string, unknown][] => names.split(' ').map((name) => [name, value]);
  return new Map([...rows(on, true), ...rows(off, false), ...rows(others, undefined)]);
}

const copy = (entry: Entry): Code => copyOfSetting({ entry, value: entry.value, at: expressionOf(entry) });

function literalIn({ value }: Entry): ObjectValue | undefined {
  const [form, other] = formsOf(value);
  return form?.kind === 'object' && !form.rest && !other ? form : undefined;
}

export function minifierOf(plugin: External): Minifier {
  const [given] = optionsOf(plugin);
  const options: Fields = {};
  const terser: Fields = {};
  const lost: Entry[] = [];
  const ignored: Entry[] = [];
  let dropsComments = false;
  const put = (section: string, key: string, value: Code): void => {
    terser[section] = { ...(terser[section] as Fields | undefined), [key]: value };
  };
  const inSection = (section: string, entry: Entry): void => {
    const key = RENAMED.get(entry.key) ?? entry.key;
    const known = SECTIONS[section];
    if (key === 'screw_ie8' && toPlain(entry.value) === false) terser.ie8 = true;
    if (IDLE.test(key) || OBSOLETE.test(key)) return;
    // Terser's compressor drops names too, so these count for both of its steps.
    if (section === 'mangle' && /^keep_(fnames|classnames)$/.test(key)) return atTop(entry);
    if (!known?.has(key)) lost.push(entry);
    else if (known.get(key) === undefined || toPlain(entry.value) !== known.get(key)) put(section, key, copy(entry));
    dropsComments ||= key === 'comments' && toPlain(entry.value) === false;
  };
  const atTop = (entry: Entry): void => {
    const key = RENAMED.get(entry.key) ?? entry.key;
    const inner = literalIn(entry);
    const data = toPlain(entry.value);
    if (IDLE.test(key) || data === undefined) return;
    if (/^(test|include|exclude|extractComments)$/.test(key)) options[key] = copy(entry);
    else if (key === 'comments' || key === 'beautify') inSection('output', entry);
    else if (key === 'uglifyOptions' && inner) entriesOf(inner).forEach(atTop);
    else if (Object.hasOwn(SECTIONS, key) && inner) entriesOf(inner).forEach((each) => inSection(key, each));
    else if (Object.hasOwn(SECTIONS, key)) terser[key] = data === true ? undefined : copy(entry);
    else if (TOP.has(key)) terser[key] = data === TOP.get(key) ? undefined : copy(entry);
    else (READ_AT_TOP.test(key) ? lost : ignored).push(entry);
  };
  if (given) entriesOf(given).forEach(atTop);
  const settings = Object.values(terser).flatMap((value) =>
    isFields(value) ? Object.values(value) : value === undefined ? [] : [value],
  );
  if (settings.length > 0) options.terserOptions = terser;
  return {
    options,
    hasSettings: Object.keys(options).some((key) => key !== 'terserOptions') || settings.length > Number(dropsComments),
    lost,
    ignored,
    isPartial: ['test', 'include', 'exclude'].some((key) => key in options),
    isUnread: Boolean(plugin.call?.args.length) && (!given || given.rest !== undefined),
  };
}

/** `hasMaps` only matters to the plugin's releases for webpack 4. */
export function terserPlugin(edit: MigrationEditor, options: Fields, hasMaps: boolean): Code {
  edit.needs('terser-webpack-plugin');
  const name = edit.importOf('terser-webpack-plugin', { name: 'TerserPlugin' });
  return code`new ${name}(${{ extractComments: false, ...(hasMaps && { sourceMap: true }), ...options }})`;
}
