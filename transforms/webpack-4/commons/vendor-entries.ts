// A commons chunk that is also an entry becomes one that the other entries depend on.
import { code, copyOf, type Fields, type NewValue, verbatim, withComments } from '../../../src/edit/code.js';
import { isIdentifier } from '../../../src/edit/restyle.js';
import type { Editor } from '../../../src/edit/editor.js';
import { expressionOf, refuse } from '../../../src/edit/targets.js';
import type { Context, WholeConfig } from '../../../src/migrate/transform.js';
import { parentOf, staticKey, walk } from '../../../src/source/syntax.js';
import { writtenOptions } from '../../../src/values/choice.js';
import { entriesOf, formsAt, keysOf, writesOf } from '../../../src/values/entries.js';
import { and, asWritten, type Guard, implies, NEVER } from '../../../src/values/guard.js';
import type { Entry, ObjectValue } from '../../../src/values/value.js';
import { instancesIn } from '../../shared/instances.js';
import { branchesOf } from '../../shared/placement.js';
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

/** Rewrites the entries themselves. Refused when they are computed, or also serve a build without the plugin. */
export function writeDependOn(
  context: Context,
  edit: Editor,
  users: Map<WholeConfig, Guard>,
  { vendors }: Layout,
): void {
  const [config] = users.keys();
  if (!config || vendors.length === 0) return;
  const at = vendors[0]?.step.plugin.origin;
  if (vendors.some(({ dependents }) => !dependents) || isEntryRead(context))
    refuse(at, 'The entries are worked on by code.');
  const entries = [...users.keys()].flatMap(tablesOf).flatMap((table) => entriesOf(table));
  const descriptors = new Map<Entry, Fields>();
  for (const entry of entries) {
    const parents = vendors.filter(({ dependents }) => dependents?.includes(entry.key)).map(({ name }) => name);
    const own = vendors.find(({ name }) => name === entry.key);
    const filename = own && namingOf(context, config, own.step, own.name, true).filename;
    if (parents.length === 0 && filename === undefined) continue;
    if (!entry.site || !servesOnly(context, entry, users)) refuse(at, 'The entries also serve another build.');
    if (
      entries.some(
        (other) =>
          other.site?.node === entry.site?.node &&
          other.key !== entry.key &&
          vendors.some(({ name }) => name === other.key),
      )
    )
      refuse(at, 'One piece of code makes all the entries.');
    descriptors.set(entry, {
      import: copyOf(expressionOf(entry)),
      dependOn: parents.length > 1 ? parents : parents[0],
      filename,
    });
  }
  for (const entry of entries) {
    const descriptor = descriptors.get(entry);
    const first = vendors.some(({ name }) => name === entry.key)
      ? firstDependentBefore(config, entry, vendors)
      : undefined;
    const table = tablesOf(config).find((each) => entriesOf(each, entry.key).includes(entry));
    if (first && table) {
      // Generated pages list scripts in the order of the entries, and the vendor's code has to run first.
      const value = withComments(descriptor ?? copyOf(expressionOf(entry)), entry);
      const entriesLeft = new Map([...table.entries].filter(([key]) => key !== entry.key));
      edit.set({ ...table, entries: entriesLeft }, [entry.key], value, { before: first });
      edit.remove(entry);
    } else if (descriptor) edit.replace(entry, descriptor);
  }
}

function firstDependentBefore(config: WholeConfig, vendor: Entry, vendors: Layout['vendors']): Entry | undefined {
  if (instancesIn(config, (value) => value.package === 'html-webpack-plugin').length === 0) return undefined;
  const all = tablesOf(config).flatMap((table) => entriesOf(table));
  const first = all.find(({ key }) => key === vendor.key || !vendors.some(({ name }) => name === key));
  if (!first || first.key === vendor.key) return undefined;
  const isBeside = first.site && vendor.site && parentOf(first.site) === parentOf(vendor.site);
  return isBeside ? first : refuse(vendor.site, 'The entries are written in several places.');
}

function servesOnly(context: Context, { site }: Entry, users: Map<WholeConfig, Guard>): boolean {
  return context.configs.every((config) =>
    entriesOf(config.value, 'entry').every((holder) =>
      writtenOptions(holder.value, and(holder.when, branchesOf(config))).every(({ value, when }) =>
        (value.kind === 'object' ? writesOf(value) : [])
          .filter((entry) => entry.site?.node === site?.node)
          .every((entry) => implies(asWritten(and(when, entry.when)), users.get(config) ?? NEVER)),
      ),
    ),
  );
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
