// SVGO's list of plugins, whose form changed in 2, 3 and 4, for the loaders that bring SVGO along.
import type { NewValue } from '../../src/edit/code.js';
import type { Context } from '../../src/migrate/transform.js';
import { isRecord } from '../../src/project/read.js';
import { textOf } from '../../src/source/syntax.js';
import { toPlain } from '../../src/values/plain.js';
import type { Entry } from '../../src/values/value.js';
import { isInline } from './forms.js';
import { placesInText } from './later-majors.js';

type Data = Record<string, unknown>;

export interface SvgoMove {
  /** Whether the run takes SVGO past this major. */
  passes(major: number): boolean;
  /** What the loader put before a project's own plugins under SVGO 1. */
  base?: Data;
}

const PRESET = 'preset-default';
const IN_PRESET = new Set(
  'removeDoctype removeXMLProcInst removeComments removeMetadata removeEditorsNSData cleanupAttrs inlineStyles minifyStyles cleanupIDs removeUselessDefs cleanupNumericValues convertColors removeUnknownsAndDefaults removeNonInheritableGroupAttrs removeUselessStrokeAndFill removeViewBox cleanupEnableBackground removeHiddenElems removeEmptyText convertShapeToPath convertEllipseToCircle moveElemsAttrsToGroup moveGroupAttrsToElems collapseGroups convertPathData convertTransform removeEmptyAttrs removeEmptyContainers mergePaths removeUnusedNS sortDefsChildren removeTitle removeDesc'.split(
    ' ',
  ),
);
/** They left the preset in 4. */
const LEFT_PRESET = ['removeViewBox', 'removeTitle'];

/** What to look for in settings that cannot be rewritten, and what became of it. */
const BREAKS: [major: number, sign: RegExp, what: string][] = [
  [
    2,
    /^(?![^]*preset-default)[^]/,
    'SVGO 2 takes each plugin as `{ name, params }`, and its defaults as `preset-default`',
  ],
  [
    3,
    /\bcleanupIDs\b|\bactive['"]?\s*:|extendDefaultPlugins/,
    'SVGO 3 spells `cleanupIds` so, and has no `active` or `extendDefaultPlugins`',
  ],
  [
    4,
    /^(?!(?=[^]*removeViewBox)[^]*removeTitle)(?=[^]*preset-default)|removeScriptElement/,
    "SVGO 4's preset no longer has `removeViewBox` and `removeTitle`, and `removeScriptElement` is `removeScripts`",
  ],
];
const NEXT = 'Rewrite the list of plugins for that version.';

const nameOf = (plugin: unknown): unknown => (isRecord(plugin) ? plugin.name : plugin);
const overridesOf = (plugin: unknown): Data =>
  isRecord(plugin) && isRecord(plugin.params) && isRecord(plugin.params.overrides) ? plugin.params.overrides : {};
const listed = (name: string, params: unknown): unknown => (isRecord(params) ? { name, params } : name);
const presetWith = (overrides: [string, unknown][]): unknown =>
  listed(PRESET, overrides.length > 0 && { overrides: Object.fromEntries(overrides) });

/** SVGO 1 took `{ name: switch or params }`, on top of its defaults. */
function toNamed(plugins: unknown[], base: Data = {}): unknown[] {
  if (plugins.some(nameOf)) return plugins;
  const settings = Object.entries(Object.assign({}, base, ...plugins) as Data);
  return [
    presetWith(settings.filter(([name, value]) => IN_PRESET.has(name) && value !== true)),
    ...settings.flatMap(([name, value]) => (value && !IN_PRESET.has(name) ? [listed(name, value)] : [])),
  ];
}

/** Undefined where `cleanupIDs` has a `prefix`, which is gone. */
function toThird(plugins: unknown[]): unknown[] | undefined {
  const active = plugins.filter((each) => !isRecord(each) || each.active !== false);
  const text = JSON.stringify(active);
  if (/"cleanupIDs"(,"params")?:\{[^}]*"prefix"/.test(text)) return undefined;
  return JSON.parse(text.replaceAll('"cleanupIDs"', '"cleanupIds"')) as unknown[];
}

function toFourth(plugins: unknown[]): unknown[] {
  const renamed = JSON.parse(
    JSON.stringify(plugins).replaceAll('"removeScriptElement"', '"removeScripts"'),
  ) as unknown[];
  return renamed.flatMap((plugin) => {
    if (nameOf(plugin) !== PRESET) return [plugin];
    // An override that turned one off stays, so that a second run does not add it.
    const isMissing = (name: string): boolean =>
      overridesOf(plugin)[name] !== false && !plugins.some((each) => nameOf(each) === name);
    return [plugin, ...LEFT_PRESET.filter(isMissing)];
  });
}

/** A list of plugins as the SVGO that the project gets wants it. */
export function svgoPluginsFor({ passes, base }: SvgoMove, plugins: unknown[]): NewValue[] | undefined {
  const second = passes(2) ? toNamed(plugins, base) : plugins;
  const third = passes(3) ? toThird(second) : second;
  return (third && passes(4) ? toFourth(third) : third) as NewValue[] | undefined;
}

/** Data that survives JSON: no patterns, functions or branches. */
const isData = (value: unknown): boolean =>
  typeof value === 'object'
    ? !(value instanceof RegExp) && Object.values(value ?? {}).every(isData)
    : typeof value !== 'symbol' && value !== undefined;

/** Rewrites a `plugins` that is plain data, and reports one that is not. */
export function migrateSvgoPlugins(context: Context, entry: Entry, move: SvgoMove): void {
  const old = toPlain(entry.value);
  const text = entry.value.origin ? textOf(entry.value.origin) : '';
  const plugins = isData(old) ? svgoPluginsFor(move, [old].flat()) : undefined;
  if (plugins && JSON.stringify(plugins) === JSON.stringify(old)) return;
  if (plugins && isInline(entry) && !/(^|\s)\/[/*]/.test(text))
    return context.change(entry, "SVGO's `plugins` are written as its new major wants them.", (edit) =>
      edit.replace(entry, plugins),
    );
  const [, , what] = BREAKS.find(([major, sign]) => move.passes(major) && sign.test(text)) ?? [];
  if (what) context.manual(entry, `${what}.`, NEXT);
}

/** Reports the files of settings that the new SVGO would read otherwise. */
export function reportSvgoFiles(context: Context, files: RegExp, move: SvgoMove): void {
  for (const [major, sign, what] of BREAKS)
    for (const at of move.passes(major) ? placesInText(context, sign, files) : [])
      if (/\bplugins\b/.test(at.file.text)) context.manual(at, `${what}.`, NEXT);
}
