import type { Node } from '@babel/types';
import { code, copyOf, type NewValue, withComments } from '../../src/edit/code.js';
import type { Editor } from '../../src/edit/editor.js';
import { armOf } from '../../src/edit/targets.js';
import { contains, staticKey, unwrap } from '../../src/source/syntax.js';
import { formsOf, has, writesOf } from '../../src/values/entries.js';
import { ALWAYS } from '../../src/values/guard.js';
import { isOpaque, newObject, type ObjectValue, UNDEFINED } from '../../src/values/value.js';
import { DEV_SERVER, serverTransform } from '../dev-server-4/servers.js';
import { isInline } from '../shared/forms.js';

const MESSAGE = '`devServer.proxy` is now a list, in which each item names its paths as `context`.';

/** As earlier majors read a key. Left as it is, `/api/*` would no longer match `/api/a/b`. */
const contextOf = (key: string): string => (key === '*' ? '**' : key.replace(/\/\*$/, ''));

/** One item for each property of a literal, or undefined when one of them is not plain enough. */
function itemsOf(edit: Editor, map: ObjectValue): NewValue[] | undefined {
  const { origin } = map;
  if (origin?.node.type !== 'ObjectExpression' || origin.file.path.endsWith('.json')) return undefined;
  const { file, node: literal } = origin;
  const isWhole = writesOf(map).every(({ site }) => site?.file === file && contains(literal, site.node));
  const properties = literal.properties.filter((each) => each.type === 'ObjectProperty');
  if (!isWhole || properties.length < literal.properties.length) return undefined;
  const copy = (node: Node): NewValue => copyOf({ file, node });
  return properties.map((property) => {
    const key = staticKey(property);
    const context = key === undefined ? copy(property.key) : contextOf(key);
    const site = { file, node: property, kind: 'property' } as const;
    const entry = writesOf(map).find((each) => each.site?.node === property) ?? {
      key: '',
      value: UNDEFINED,
      when: ALWAYS,
      site,
    };
    const value = unwrap(property.value);
    if (value.type === 'ObjectExpression') {
      if (!value.properties.some((each) => staticKey(each) === 'context'))
        edit.set(newObject({ file, node: value }), 'context', context, { first: true });
      return withComments(copy(property.value), entry);
    }
    const isOptions =
      formsOf(entry.value).some(({ kind }) => kind === 'object') ||
      (entry.value.kind === 'external' && entry.value.call);
    return withComments(
      isOptions ? code`{ ...${copy(property.value)}, context: ${context} }` : { context, target: copy(property.value) },
      entry,
    );
  });
}

const converted = (map: NewValue): NewValue => code`Object.entries(${map}).map(([route, options]) => ({
  ...(typeof options === 'string' ? { target: options } : options),
  context: route === '*' ? '**' : route.replace(${/\/\*$/}, '')
}))`;

// Major 4 takes the list as well.
export const proxy = serverTransform('ds4-proxy', '4', 'Turns `proxy` from a map into a list.', (context, { own }) => {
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
      context.change(entry, MESSAGE, (edit) => {
        const arm = armOf(entry, form);
        if (has(form, 'target') || has(form, 'router')) return edit.replace(arm, [copyOf(arm)]);
        // A project's own Express server may read the same map.
        const mayBeShared =
          !isInline(entry, form) && form.origin?.file !== arm.file && context.plan.has('http-proxy-middleware');
        const items = mayBeShared ? undefined : itemsOf(edit, form);
        if (items) edit.replace(form, items);
        else edit.replace(arm, converted(copyOf(arm)));
      });
    }
  }
});
