// `edit append`: adds to a list, without losing what webpack had there.
import { formsOf } from '../../values/entries.js';
import type { Entry, ObjectValue } from '../../values/value.js';
import { code, copyOf, type NewValue } from '../code.js';
import type { Editor } from '../editor.js';
import { armOf, placeOf, refuse } from '../targets.js';

/** The lists that have items when they are not set. Since webpack 5, `'...'` stands for those. */
const WITH_DEFAULTS =
  /^(resolve(Loader)?\.(extensions|modules|main(Fields|Files)|aliasFields|conditionNames)|optimization\.minimizer)$/;

function defaultsOf(path: string, major: number): string[] | undefined {
  if (!WITH_DEFAULTS.test(path)) return [];
  if (major >= 5) return ['...'];
  if (path.endsWith('.modules')) return ['node_modules'];
  if (path.endsWith('.mainFiles')) return ['index'];
  if (path !== 'resolve.extensions') return undefined;
  return major === 1
    ? ['', '.webpack.js', '.web.js', '.js', '.json']
    : [...(major === 4 ? ['.wasm', '.mjs'] : []), '.js', '.json'];
}

/** `major` is given when `owner` is a config. `present` are the entries at `keys`. */
export function appendTo(
  edit: Editor,
  owner: ObjectValue,
  keys: string[],
  present: Entry[],
  value: NewValue,
  major?: number,
): void {
  const path = keys.join('.');
  const forms = present.flatMap((entry) => formsOf(entry.value).map((form) => ({ entry, form })));
  const others = forms.filter(({ form }) => form.kind !== 'array' && (form.kind !== 'primitive' || form.value));
  if (others.length === 0) {
    const initial = major === undefined ? [] : defaultsOf(path, major);
    if (!initial && present.length === 0)
      refuse(
        owner.origin,
        `\`${path}\` is not set, and a new list would replace webpack's own.`,
        'Give the whole list with `set`.',
      );
    return edit.append(owner, keys, value, initial);
  }
  for (const { entry, form } of forms) {
    if (form.kind === 'object' && !/^(use|externals)$/.test(entry.key))
      refuse(placeOf(entry), `\`${path}\` is an object, not a list.`, 'Use `set`, with the key in KEY.PATH.');
    if (form.kind === 'primitive' && typeof form.value !== 'string' && form.value)
      refuse(placeOf(entry), `\`${path}\` is not a list.`);
    const written = form.kind === 'array' ? undefined : armOf(entry, form);
    const mayBeList = form.kind === 'external' || (form.kind === 'unknown' && !form.pieces);
    if (form.kind === 'array') edit.insert(form, value);
    else if (written && mayBeList) edit.replace(written, code`[].concat(${copyOf(written)}, ${value})`);
    else if (written)
      edit.replace(written, form.kind === 'primitive' && !form.value ? [value] : [copyOf(written), value]);
  }
}
