// css-loader's settings for CSS modules, which moved under `modules` and changed their defaults three times.
import {
  applicationOf,
  applyRows,
  armOf,
  asWritten,
  code,
  constantOf,
  type Context,
  copyOf,
  type Editor,
  entriesOf,
  type Entry,
  type Fields,
  findExpression,
  formsOf,
  has,
  hasHiddenOptions,
  implies,
  importsThrough,
  listed,
  mayBeOn,
  nameOf,
  type NewValue,
  objectsIn,
  type ObjectValue,
  optionsOf,
  type PackageChange,
  placeOf,
  type Plan,
  renamed,
  renameLoader,
  rewriteText,
  setOptions,
  stringOf,
  testPattern,
  truthOf,
  type UseItem,
  valueCode,
  withComments,
} from '#kit';
import { sourcesThrough, STYLESHEET, withoutComments } from '#kit/project';
import { assignInside } from '#kit/syntax';
import { keepRequireResults } from './require-results.js';

const NAME = 'css-loader';
const BY_NAME = /\.module\.\w+$/i;
const ICSS = /:(export\s*\{|import\s*\()/;

/** One piece of source, which a helper or a shared constant may give to several rules. */
interface Site {
  items: UseItem[];
  options: ObjectValue[];
}

/** A key for `modules`, with the old entry that it stands for. */
interface Setting {
  value: NewValue;
  from?: Entry;
}

export const cssModules: PackageChange = {
  in: 4,
  id: 'css-modules-options',
  description: 'Moves the options for CSS modules under `modules`, and keeps `:export` and `:local` working.',
  facets: {
    'css-locals': 'Translates `camelCase`, `localsConvention`, `onlyLocals` and `css-loader/locals`.',
    'css-named-export': 'Keeps the default export of CSS modules, and their class names as written.',
    'css-es-module': 'Keeps what `require()` and named imports of a stylesheet give.',
  },
  run(context) {
    const sites = new Map<unknown, Site>();
    for (const item of context.uses(NAME).filter((each) => !hasHiddenOptions(each))) {
      const options = optionsOf(item);
      const key = (placeOf(switchesOf(options)[0]) ?? options[0]?.origin ?? placeOf(item.entry))?.node;
      const site = sites.get(key) ?? { items: [], options: [] };
      sites.set(key, { items: [...site.items, item], options: [...site.options, ...options] });
    }
    for (const site of sites.values()) {
      const hasLocals = migrateSite(context, site);
      for (const item of site.items) keepRequireResults(context, item, hasLocals);
    }
  },
};

const switchesOf = (options: ObjectValue[]): Entry[] =>
  options.flatMap((each) => [...entriesOf(each, 'modules'), ...entriesOf(each, 'module')]);

const flatNames = (plan: Plan): Record<string, string> => ({
  localIdentName: 'localIdentName',
  localIdentRegExp: 'localIdentRegExp',
  getLocalIdent: 'getLocalIdent',
  context: 'localIdentContext',
  hashPrefix: plan.reaches(NAME, 6) ? 'localIdentHashSalt' : 'localIdentHashPrefix',
  camelCase: 'exportLocalsConvention',
  localsConvention: 'exportLocalsConvention',
  onlyLocals: 'exportOnlyLocals',
  exportOnlyLocals: 'exportOnlyLocals',
});

/** Returns whether the stylesheets export names. */
function migrateSite(context: Context, site: Site): boolean {
  const { plan } = context;
  const switches = switchesOf(site.options);
  const objects = switches.flatMap(({ value }) => objectsIn(value));
  const names = flatNames(plan);
  const flat = site.options.flatMap((options) => entriesOf(options)).filter(({ key }) => Object.hasOwn(names, key));
  const locals = site.items.filter(({ name }) => name?.request.endsWith('/locals'));
  const isOn = switches.some(({ value }) => mayBeOn(value));
  const implied = isOn ? undefined : impliedSettings(context, site, switches.length > 0, locals.length > 0);
  migrateInner(context, objects);
  if (plan.passes(NAME, 4) && plan.reaches(NAME, 6)) keepExportsBesideAuto(context, site, objects);

  if (!isOn && !implied) {
    for (const entry of flat)
      context.change(entry, `Removed css-loader's \`${entry.key}\`: CSS modules are off here.`, (edit) =>
        edit.remove(entry),
      );
    return switches.length === 0 && importsByName(context, site).length > 0;
  }
  if (implied?.modules === false) {
    const message = 'Set `modules: false`: css-loader would now rename the classes of `.module` files.';
    context.change(site.items[0]?.entry, message, (edit) => {
      for (const item of site.items) setOptions(edit, item, { modules: false });
      for (const entry of flat) edit.remove(entry);
    });
    return false;
  }

  const settings = new Map<string, Setting>(Object.entries(implied ?? {}).map(([key, value]) => [key, { value }]));
  const isSet = (key: string): boolean => settings.has(key) || objects.some((object) => has(object, key));
  const needsDefaults = plan.passes(NAME, 7) && context.enabled('css-named-export');
  const wasNamed = objects.some((object) => entriesOf(object, 'namedExport').some(({ value }) => mayBeOn(value)));
  if (needsDefaults && !isSet('namedExport')) settings.set('namedExport', { value: false });
  // What is set on fewer branches than `modules` stays where it is, under its condition.
  const assigned = flat.filter((entry) => isRarerThanSwitch(entry, site));
  for (const entry of flat.filter((each) => !assigned.includes(each)))
    settings.set(names[entry.key] as string, { value: translate(plan, entry), from: entry });
  if (locals.length > 0) settings.set('exportOnlyLocals', { value: true });
  if (needsDefaults && !isSet('exportLocalsConvention'))
    settings.set('exportLocalsConvention', { value: wasNamed ? 'camel-case-only' : 'as-is' });
  if (settings.size === 0) return !wasNamed;
  const otherwise = isOn ? settingsWhereOff(context, site, settings) : undefined;

  const id =
    flat.length > 0 || implied?.mode ? 'css-modules-options' : locals.length > 0 ? 'css-locals' : 'css-named-export';
  const why = needsDefaults ? ', so that imports of the stylesheets give the same names as before' : '';
  const message = `css-loader's \`modules\` now holds ${listed([...settings.keys()])}${why}.`;
  context.as(id).change(switches[0] ?? flat[0] ?? site.items[0]?.entry, message, (edit) => {
    for (const entry of assigned) assignInside(edit, entry, 'modules', names[entry.key] as string);
    for (const group of byPlace(switches))
      writeSettings(edit, group, keepOnlyLocalsApart(context, edit, group, settings), isOn, otherwise);
    if (switches.length === 0) for (const item of site.items) setOptions(edit, item, { modules: fieldsOf(settings) });
    for (const entry of flat) if (!assigned.includes(entry)) edit.remove(entry, { comments: 'drop' });
    for (const item of locals) renameLoader(edit, item, NAME);
  });
  return !wasNamed;
}

function isRarerThanSwitch(entry: Entry, { options }: Site): boolean {
  const owners = options.filter((each) => entriesOf(each).includes(entry));
  return switchesOf(owners).some(({ when }) => !implies(asWritten(when), asWritten(entry.when)));
}

/** For a helper that some rules call with modules off: before 4, `:export` worked there too. */
function settingsWhereOff(context: Context, { items }: Site, settings: Map<string, Setting>): Fields | undefined {
  if (!context.plan.passes(NAME, 4) || !context.plan.reaches(NAME, 6)) return undefined;
  const isNeeded = items
    .filter((item) => !switchesOf(optionsOf(item)).some(({ value }) => mayBeOn(value)))
    .flatMap(({ rule }) => importsThrough(context, rule))
    .some(({ resource }) => ICSS.test(withoutComments(applicationOf(context).textOf(resource))));
  const shared = [...settings].filter(([key]) => /^(namedExport|export)/.test(key));
  return isNeeded ? { mode: 'icss', ...Object.fromEntries(shared.map(([key, { value }]) => [key, value])) } : undefined;
}

/** Before 4, `:export` also worked in the files that `auto` passed over. */
function keepExportsBesideAuto(context: Context, site: Site, objects: ObjectValue[]): void {
  for (const object of objects.filter((each) => !has(each, 'mode'))) {
    const [auto] = entriesOf(object, 'auto');
    const pattern = auto?.value.kind === 'regexp' ? auto.value.value : BY_NAME;
    if (!auto || (auto.value.kind !== 'regexp' && constantOf(auto.value) !== true)) continue;
    const source = site.items
      .flatMap(({ rule }) => sourcesThrough(context, rule, STYLESHEET))
      .find(({ file, text }) => !testPattern(pattern, file) && ICSS.test(withoutComments(text)));
    if (!source) continue;
    const message = `\`auto\` would now leave the \`:export\` of ${nameOf(context, source.file)} unread, so \`mode\` chooses instead.`;
    context.change(auto, message, (edit) =>
      edit.replaceEntry(auto, { mode: code`(file) => (${pattern}.test(file) ? 'local' : 'icss')` }),
    );
  }
}

const importsByName = (context: Context, { items }: Site): unknown[] =>
  items.flatMap(({ rule }) => importsThrough(context, rule)).filter(({ resource }) => BY_NAME.test(resource));

/** What the old css-loader did without being asked, where `modules` is off or not set. */
function impliedSettings(context: Context, site: Site, isOff: boolean, onlyLocals: boolean): Fields | undefined {
  const { plan } = context;
  if (plan.passes(NAME, 4)) {
    const sources = site.items.flatMap(({ rule }) => sourcesThrough(context, rule, STYLESHEET));
    const mentions = (pattern: RegExp): boolean => sources.some(({ text }) => pattern.test(withoutComments(text)));
    if (plan.passes(NAME, 2) && mentions(/:(local|global)\b/)) return { mode: 'global' };
    if (onlyLocals || mentions(ICSS)) return plan.reaches(NAME, 6) ? { mode: 'icss' } : { compileType: 'icss' };
    return !isOff && importsByName(context, site).length > 0 ? { modules: false } : undefined;
  }
  if (onlyLocals) return { mode: 'icss' };
  return !isOff && plan.passes(NAME, 7) && importsByName(context, site).length > 0 ? { auto: true } : undefined;
}

function translate(plan: Plan, entry: Entry): NewValue {
  const text = stringOf(entry.value);
  if (entry.key === 'localIdentName' && text?.includes('.[ext]') && plan.reaches(NAME, 6))
    return text.replaceAll('.[ext]', '[ext]');
  if (entry.key !== 'camelCase') return valueCode(entry);
  const [asIs, both, only] = plan.reaches(NAME, 7)
    ? ['as-is', 'camel-case', 'camel-case-only']
    : ['asIs', 'camelCase', 'camelCaseOnly'];
  if (text) return text === 'only' ? only : text;
  const truth = findExpression(entry)?.node.type === 'BooleanLiteral' ? truthOf(entry.value) : undefined;
  return truth === undefined ? code`${copyOf(entry)} ? ${both} : ${asIs}` : truth ? both : asIs;
}

const fieldsOf = (settings: Map<string, Setting>): Fields =>
  Object.fromEntries([...settings].map(([key, { value, from }]) => [key, from ? withComments(value, from) : value]));

const byPlace = (entries: Entry[]): Entry[][] =>
  [...new Set(entries.map((entry) => placeOf(entry)?.node))].map((node) =>
    entries.filter((entry) => placeOf(entry)?.node === node),
  );

/** Where another css-loader has the very same `modules`, it must still give CSS. Returns what both can have. */
function keepOnlyLocalsApart(
  context: Context,
  edit: Editor,
  [entry]: Entry[],
  settings: Map<string, Setting>,
): Map<string, Setting> {
  const onlyLocals = settings.get('exportOnlyLocals');
  if (!onlyLocals || entry?.value.kind !== 'object') return settings;
  const all = switchesOf(context.uses(NAME).flatMap(optionsOf));
  if (!all.some(({ site, value }) => site?.node !== entry.site?.node && value === entry.value)) return settings;
  edit.replace(entry, code`{ ...${copyOf(entry)}, exportOnlyLocals: ${onlyLocals.value} }`);
  return new Map([...settings].filter(([, setting]) => setting !== onlyLocals));
}

/** `entries` are one piece of source, with the value that each call of a helper gave it. */
function writeSettings(
  edit: Editor,
  entries: Entry[],
  settings: Map<string, Setting>,
  isOn: boolean,
  otherwise: Fields | undefined,
): void {
  const [entry] = entries as [Entry];
  const fields = fieldsOf(settings);
  const type = findExpression(entry)?.node.type;
  if (entry.key !== 'modules') edit.rename(entry, 'modules');
  if (entries.some(({ value }) => objectsIn(value).length > 0)) {
    for (const each of entries) {
      for (const form of formsOf(each.value)) {
        if (form.kind === 'object') for (const [key, value] of Object.entries(fields)) edit.set(form, [key], value);
        else if (form.kind === 'primitive' && form.value) edit.replace(armOf(each, form), fields);
      }
    }
    if (otherwise) edit.replace(entry, code`(${copyOf(entry)}) || ${otherwise}`);
  } else if (entries.every(({ value }) => stringOf(value))) edit.replace(entry, { mode: copyOf(entry), ...fields });
  else if (type === 'BooleanLiteral' || !isOn) edit.replace(entry, fields);
  else edit.replace(entry, code`${copyOf(entry)} ? ${fields} : ${otherwise ?? false}`);
}

function migrateInner(context: Context, objects: ObjectValue[]): void {
  const { plan } = context;
  const { context: folder, hashPrefix } = flatNames(plan) as { context: string; hashPrefix: string };
  const salt = plan.reaches(NAME, 6) ? renamed({ localIdentHashPrefix: hashPrefix }) : [];
  applyRows(context, objects, [...renamed({ context: folder, hashPrefix }), ...salt], "css-loader's");
  if (!plan.reaches(NAME, 6)) return;
  for (const object of objects) {
    for (const entry of entriesOf(object, 'compileType')) {
      context.change(entry, "css-loader's `compileType` is now part of `mode`.", (edit) => {
        if (constantOf(entry.value) === 'module') return edit.remove(entry);
        for (const mode of entriesOf(object, 'mode')) edit.remove(mode);
        edit.rename(entry, 'mode');
      });
    }
    for (const entry of entriesOf(object, 'localIdentName')) {
      if (!plan.passes(NAME, 6) || !stringOf(entry.value)?.includes('.[ext]')) continue;
      context.change(entry, '`[ext]` now includes its dot.', (edit) => {
        rewriteText(edit, entry, (text) => text.replaceAll('.[ext]', '[ext]'));
      });
    }
  }
}
