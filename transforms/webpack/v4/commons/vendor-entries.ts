// A commons chunk that is also an entry becomes one that the other entries depend on.
import {
  and,
  asWritten,
  branchesOf,
  code,
  type Context,
  copyOf,
  type Editor,
  entriesOf,
  type Entry,
  expressionOf,
  type Fields,
  formsAt,
  type Guard,
  instancesIn,
  keysOf,
  NEVER,
  type NewValue,
  type ObjectValue,
  refuse,
  verbatim,
  type WholeConfig,
  withComments,
  writesOf,
  writtenOptions,
} from '#kit';
import { CERTAIN, type Condition, conditionAt, isIdentifier, parentOf, staticKey, testsOf, walk } from '#kit/syntax';
import { type Layout, UNSEEN_ENTRIES } from './layout.js';
import { namingOf } from './optimization.js';

const tablesOf = ({ value }: WholeConfig): ObjectValue[] =>
  formsAt(value, 'entry').filter((form) => form.kind === 'object');

export function entryNamesOf(config: WholeConfig, within: Guard): string[] {
  const names = entriesOf(config.value, 'entry').flatMap((entry) =>
    writtenOptions(entry.value, and(entry.when, within)).flatMap(({ value: form, when }) => {
      if (form.kind !== 'object')
        return form.kind === 'primitive' || form.kind === 'array' || 'pieces' in form ? 'main' : UNSEEN_ENTRIES;
      const keys = keysOf(form).filter((key) =>
        entriesOf(form, key).some((each) => and(asWritten(each.when), when) !== NEVER),
      );
      return form.rest && asWritten(form.rest.when) !== NEVER ? [...keys, UNSEEN_ENTRIES] : keys;
    }),
  );
  return [...new Set(names)];
}

/** Code such as `config.entry.app.unshift(client)` needs an entry to stay a list. */
function isEntryRead({ evaluations }: Context): boolean {
  let isRead = false;
  for (const file of new Set(evaluations.flatMap(({ files }) => files))) {
    if (!/\bentry[.[]/.test(file.text)) continue;
    walk(file.root, (node, parent) => {
      if (node.type !== 'MemberExpression' || (staticKey(node.object) ?? file.slice(node.object)) !== 'entry') return;
      isRead ||= parent?.type !== 'AssignmentExpression' || parent.left !== node;
    });
  }
  return isRead;
}

/** Rewrites the entries themselves. Refused when they are computed, or the builds without the plugin would change. */
export function writeDependOn(context: Context, edit: Editor, users: Map<WholeConfig, Guard>, layout: Layout): void {
  const { vendors } = layout;
  const [config] = users.keys();
  if (!config || vendors.length === 0) return;
  const at = vendors[0]?.step.plugin.origin;
  if (vendors.some(({ dependents }) => !dependents) || isEntryRead(context))
    refuse(at, 'The entries are worked on by code.');
  const isVendor = ({ key }: Entry): boolean => vendors.some(({ name }) => name === key);
  const entries = [...users.keys()].flatMap(tablesOf).flatMap((table) => entriesOf(table));
  for (const entry of entries) {
    const parents = vendors.filter(({ dependents }) => dependents?.includes(entry.key)).map(({ name }) => name);
    const own = vendors.find(({ name }) => name === entry.key);
    const filename = own && namingOf(context, config, own.step, own.name, true).filename;
    const dependOn = parents.length > 1 ? parents : parents[0];
    const table = tablesOf(config).find((each) => entriesOf(each, entry.key).includes(entry));
    let descriptor: Fields | undefined;
    if (dependOn !== undefined || filename !== undefined) {
      if (entries.some((other) => other.site?.node === entry.site?.node && other.key !== entry.key && isVendor(other)))
        refuse(at, 'One piece of code makes all the entries.');
      const condition = conditionOf(context, entry, users);
      const only = (value: NewValue): NewValue =>
        value === undefined ? value : (condition ?? CERTAIN)(value, undefined);
      descriptor = { import: copyOf(expressionOf(entry)), dependOn: only(dependOn), filename: only(filename) };
      const vendor = entries.findLast(isVendor);
      const isApart = vendor?.site && entry.site && parentOf(vendor.site) !== parentOf(entry.site);
      // Where a later part adds the vendor entry, that part says it again, and the shared one stays as it is.
      if (
        !condition &&
        vendor &&
        isApart &&
        entries.indexOf(entry) < entries.indexOf(vendor) &&
        conditionOf(context, vendor, users) === CERTAIN
      ) {
        if (table) edit.set(without(table, entry), [entry.key], descriptor, { after: vendor });
        continue;
      }
      if (!condition) refuse(at, 'The entries also serve another build.');
    }
    // Generated pages list scripts in the order of the entries, and the vendor's code has to run first.
    const first = own && firstDependentBefore(config, entry, layout);
    if (first && table) {
      const value = withComments(descriptor ?? copyOf(expressionOf(entry)), entry);
      edit.set(without(table, entry), [entry.key], value, { before: first });
      edit.remove(entry);
    } else if (descriptor) edit.replace(entry, descriptor);
  }
}

const without = (table: ObjectValue, { key }: Entry): ObjectValue => ({
  ...table,
  entries: new Map([...table.entries].filter(([each]) => each !== key)),
});

function firstDependentBefore(config: WholeConfig, vendor: Entry, { vendors, runtimes }: Layout): Entry | undefined {
  if (instancesIn(config, (value) => value.package === 'html-webpack-plugin').length === 0) return undefined;
  const all = tablesOf(config).flatMap((table) => entriesOf(table));
  const first = all.find(({ key }) => key === vendor.key || !vendors.some(({ name }) => name === key));
  if (!first || first.key === vendor.key) return undefined;
  const isBeside = first.site && vendor.site && parentOf(first.site) === parentOf(vendor.site);
  if (isBeside) return first;
  // A runtime that is loaded before them all holds the other entries back until the vendor has run.
  return runtimes.length > 0 ? undefined : refuse(vendor.site, 'The entries are written in several places.');
}

/** Tells, where an entry is written, the builds that have the plugin from the others that it serves. */
function conditionOf(context: Context, entry: Entry, users: Map<WholeConfig, Guard>): Condition | undefined {
  const occasions = context.configs.flatMap((config) =>
    entriesOf(config.value, 'entry')
      .flatMap((holder) => writtenOptions(holder.value, and(holder.when, branchesOf(config))))
      .flatMap(({ value, when }) =>
        (value.kind === 'object' ? writesOf(value) : [])
          .filter(({ site }) => site?.node === entry.site?.node)
          .map((each) => ({
            tests: testsOf(context, config),
            via: config.value.via,
            given: asWritten(and(when, each.when)),
            wanted: users.get(config) ?? NEVER,
          })),
      ),
  );
  return entry.site && conditionAt(entry.site, occasions);
}

/** Does the same when webpack starts, for entries that cannot be rewritten. */
export function dependOnPlugins(context: Context, config: WholeConfig, { vendors }: Layout): NewValue[] {
  const all = entryNamesOf(config, branchesOf(config));
  return vendors.map(({ step, name, dependents }) => {
    const { filename } = namingOf(context, config, step, name, true);
    const isAll = !dependents || all.every((entry) => entry === name || dependents.includes(entry));
    const names = isAll ? code`Object.keys(others)` : dependents;
    const key = isIdentifier(name) ? verbatim(name) : name;
    const binding = name === 'vendor' ? key : code`${key}: vendor`;
    return code`({ options }) => {
  // Other entries use the modules of this one, which comes first in generated pages.
  const { ${binding}, ...others } = options.entry;
  for (const name of ${names}) others[name].dependOn = [${name}];
  options.entry = { ${filename === undefined ? binding : code`${key}: { ...vendor, filename: ${filename} }`}, ...others };
}`;
  });
}
