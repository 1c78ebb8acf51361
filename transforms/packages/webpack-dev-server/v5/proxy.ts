import type { Node } from '@babel/types';
import {
  armOf,
  code,
  type Context,
  copyOf,
  DEV_SERVER,
  type Editor,
  entriesOf,
  type Entry,
  findExpression,
  formsOf,
  has,
  isInline,
  isOpaque,
  itemOf,
  newObject,
  type NewValue,
  type ObjectValue,
  type Origin,
  type PackageChange,
  refuse,
  UNDEFINED,
  type Value,
  withComments,
  writesOf,
} from '#kit';
import { type SourceFile, staticKey, unwrap } from '#kit/syntax';
import { forEachServer } from '../servers.js';

const MESSAGE = '`devServer.proxy` is now a list, in which each item names its paths as `context`.';

/** As earlier majors read a key. Left as it is, `/api/*` would no longer match `/api/a/b`. */
const contextOf = (key: string): string => (key === '*' ? '**' : key.replace(/\/\*$/, ''));

const isAssigned = ({ site }: Entry): boolean => site?.kind === 'assignment';

/** The item for one path of the map, from its options or its target as they are written. */
function itemFor(edit: Editor, context: NewValue, written: Origin, value: Value): NewValue {
  const node = unwrap(written.node);
  const copy = copyOf(written);
  if (node.type === 'ObjectExpression') {
    if (!node.properties.some((each) => staticKey(each) === 'context'))
      edit.set(newObject({ file: written.file, node }), 'context', context, { first: true });
    return copy;
  }
  const isOptions = formsOf(value).some(({ kind }) => kind === 'object') || (value.kind === 'external' && value.call);
  return isOptions ? code`{ ...${copy}, context: ${context} }` : { context, target: copy };
}

function contextFor(file: SourceFile, holder: Node, key: Node): NewValue {
  const text = staticKey(holder);
  return text === undefined ? copyOf({ file, node: key }) : contextOf(text);
}

/** As in `...base.devServer.proxy`, which becomes a list too. */
const spreadsProxy = (file: SourceFile, node: Node): boolean =>
  node.type === 'SpreadElement' && /\bdevServer\.proxy$/.test(file.slice(node.argument));

/** After a merge, the entry's own literal. The other parts are migrated where they stand, and lists merge as well. */
function asWrittenAt(entry: Entry, map: ObjectValue): ObjectValue {
  const at = findExpression(entry);
  return at && map.parts && at.node.type === 'ObjectExpression' ? { ...map, origin: at } : map;
}

/** One item for each property of a literal, or undefined when one of them is not plain enough. */
function itemsOf(edit: Editor, map: ObjectValue): NewValue[] | undefined {
  const { origin } = map;
  if (origin?.node.type !== 'ObjectExpression' || origin.file.path.endsWith('.json')) return undefined;
  const { file, node: literal } = origin;
  const properties = literal.properties.filter((each) => each.type === 'ObjectProperty' || spreadsProxy(file, each));
  if (properties.length < literal.properties.length) return undefined;
  return properties.map((property) => {
    if (property.type !== 'ObjectProperty') return copyOf({ file, node: property });
    const site = { file, node: property, kind: 'property' } as const;
    const entry = writesOf(map).find((each) => each.site?.node === property) ?? { ...itemOf(UNDEFINED), site };
    const context = contextFor(file, property, property.key);
    return withComments(itemFor(edit, context, { file, node: property.value }, entry.value), entry);
  });
}

/** `proxy['/api'] = target` becomes `proxy.push(…)`. */
function fillByPushes(edit: Editor, map: ObjectValue): void {
  const plain = 'The paths are put together by code.';
  edit.replace(map, itemsOf(edit, map) ?? refuse(map.origin, plain));
  const assignments = new Map(
    writesOf(map)
      .filter(isAssigned)
      .map((entry) => [entry.site?.node, entry]),
  );
  for (const { site, value } of assignments.values()) {
    if (site?.node.type !== 'AssignmentExpression' || site.node.left.type !== 'MemberExpression') refuse(site, plain);
    const { file } = site;
    const { left, right } = site.node;
    const item = itemFor(edit, contextFor(file, left, left.property), { file, node: right }, value);
    edit.replace(site, code`${copyOf({ file, node: left.object })}.push(${item})`);
  }
}

const converted = (map: NewValue): NewValue => code`Object.entries(${map}).map(([route, options]) => ({
  ...(typeof options === 'string' ? { target: options } : options),
  context: route === '*' ? '**' : route.replace(${/\/\*$/}, '')
}))`;

/** In a map the later of two equal routes won. Lists are joined by a merge, and there the first one does. */
function reportOverrides(context: Context, map: ObjectValue): void {
  for (const last of map.parts ? entriesOf(map) : []) {
    const forms = writesOf(map, last.key).map(({ site }) => site?.file.slice(site.node));
    if (new Set(forms).size > 1 && last.key !== 'target')
      context.manual(
        last,
        `The proxy for \`${last.key}\` is set in two merged configs. In a list the first one wins, and they no longer merge.`,
        'Keep one item for this route, with all of its options.',
      );
  }
}

// Major 4 takes the list as well.
export const proxy: PackageChange = {
  in: 4,
  id: 'ds4-proxy',
  description: 'Turns `proxy` from a map into a list.',
  versions: 'dev server 4 → 5',
  conditions: 'minor',
  run: forEachServer((context, { own }) => {
    for (const entry of own('proxy')) {
      for (const form of formsOf(entry.value)) {
        // create-react-app's helper has always given a list.
        if (
          isOpaque(form) &&
          context.plan.crosses(DEV_SERVER, 5) &&
          !(form.kind === 'external' && form.package === 'react-dev-utils')
        )
          context.manual(
            entry,
            `${MESSAGE} What it is here cannot be known.`,
            "If it is a map, write `[{ context: '/api', target: '…' }]` instead.",
          );
        if (form.kind !== 'object') continue;
        reportOverrides(context, form);
        context.change(entry, MESSAGE, (edit) => {
          const arm = armOf(entry, form);
          if (has(form, 'target') || has(form, 'router')) return edit.replace(arm, [copyOf(arm)]);
          if (isInline(entry, form) && writesOf(form).some(isAssigned)) return fillByPushes(edit, form);
          // A project's own Express server may read the same map.
          const mayBeShared =
            !isInline(entry, form) && form.origin?.file !== arm.file && context.plan.has('http-proxy-middleware');
          const map = asWrittenAt(entry, form);
          const items = mayBeShared || writesOf(map).some(isAssigned) || map.rest ? undefined : itemsOf(edit, map);
          if (items) edit.replace(map, items);
          else edit.replace(arm, converted(copyOf(arm)));
        });
      }
    }
  }),
};
