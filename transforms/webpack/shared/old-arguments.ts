// The options of CommonsChunkPlugin and extract-text-webpack-plugin by name, in whichever signature they are written.
import {
  argumentsOf,
  type Code,
  code,
  type Context,
  copyOf,
  type Definite,
  entriesOf,
  type Entry,
  type External,
  findExpression,
  formsOf,
  has,
  isExtractCall,
  isOpaque,
  keysOf,
  type Origin,
  refuse,
  type Value,
} from '#kit';

export interface Setting {
  value: Value;
  /** Its expression. */
  at: Origin;
  /** Its property, when it is given by name. */
  entry?: Entry;
}

export type Settings = Map<string, Setting>;

export const EXTRACT_TEXT = 'extract-text-webpack-plugin';

export const isExtractText = (value: External): boolean => value.package === EXTRACT_TEXT && value.call?.isNew === true;
export const extractTextPlugins = (context: Context): External[] => context.calls(EXTRACT_TEXT).filter(isExtractText);
export const extractCalls = (context: Context): External[] => context.calls(EXTRACT_TEXT).filter(isExtractCall);

export function copyOfSetting({ at, entry }: Setting): Code {
  const { file, node } = at;
  if (node.type !== 'ObjectMethod') return copyOf(entry ?? at);
  const [first, second] = node.params.map((param) => copyOf({ file, node: param }));
  const body = copyOf({ file, node: node.body });
  return second ? code`function (${first}, ${second}) ${body}` : code`function (${first ?? code``}) ${body}`;
}

const isEvery = (setting: Setting | undefined, test: (form: Definite) => boolean): boolean =>
  setting !== undefined && formsOf(setting.value).every(test);
const isText = (form: Definite): boolean =>
  form.kind === 'primitive' ? typeof form.value === 'string' : isOpaque(form);
const isObject = (form: Definite): boolean => form.kind === 'object';

function positional(plugin: External): Setting[] {
  return argumentsOf(plugin).flatMap((at, index) => {
    const value = plugin.call?.args[index];
    return value ? [{ at, value }] : [];
  });
}

function named(options: Setting | undefined): [string, Setting][] {
  if (!options) return [];
  const [object, other] = formsOf(options.value);
  if (object?.kind !== 'object' || object.rest || other)
    return refuse(options.at, 'The options cannot be read in full.');
  return keysOf(object).map((key) => {
    const [entry, again] = entriesOf(object, key);
    const at = entry && findExpression(entry);
    if (!at || again) return refuse(options.at, `\`${key}\` is set in more than one place.`);
    return [key, { at, entry, value: entry.value }];
  });
}

const settingsFrom = (pairs: [string, Setting | undefined][]): Settings =>
  new Map(pairs.filter((pair): pair is [string, Setting] => pair[1] !== undefined));

export function settingsOfCommons(plugin: External, major: number): Settings {
  const [name, ...rest] = positional(plugin);
  if (isEvery(name, isObject)) return settingsFrom(named(name));
  const isNull = (form: Definite): boolean => form.kind === 'primitive' && form.value === null;
  const isListed = isEvery(name, (form) => form.kind === 'array');
  const hasFile = isEvery(rest[0], (form) => isText(form) || isNull(form));
  const file = hasFile ? rest.shift() : major === 1 && !isListed ? name : undefined;
  const isSelection = (form: Definite): boolean =>
    form.kind === 'array' || isNull(form) || (form.kind === 'primitive' && typeof form.value === 'boolean');
  const chunks = isEvery(rest[0], isSelection) ? rest.shift() : undefined;
  return settingsFrom([
    [isListed ? 'names' : 'name', name],
    ['filename', isEvery(file, isNull) ? undefined : file],
    ['chunks', chunks],
    ['minChunks', rest[0]],
  ]);
}

export function settingsOfExtractText(plugin: External): Settings {
  const args = positional(plugin);
  if (isEvery(args[0], isObject)) return settingsFrom(named(args[0]));
  const id = isEvery(args[1], isText) ? args.shift() : undefined;
  return settingsFrom([['id', id], ['filename', args[0]], ...named(args[1])]);
}

export function settingsOfExtract(call: External): Settings {
  const args = positional(call);
  const isOptions = (form: Definite): boolean => form.kind === 'object' && !has(form, 'options') && !has(form, 'query');
  if (args.length === 1 && isEvery(args[0], isOptions)) {
    const current: Record<string, string> = { fallbackLoader: 'fallback', notExtractLoader: 'fallback', loader: 'use' };
    return settingsFrom(named(args[0]).map(([key, setting]) => [current[key] ?? key, setting]));
  }
  const isLoaders = (form: Definite): boolean => form.kind !== 'object' || has(form, 'loader');
  const fallback = isEvery(args[1], isLoaders) ? args.shift() : undefined;
  return settingsFrom([['fallback', fallback], ['use', args[0]], ...named(args[1])]);
}
