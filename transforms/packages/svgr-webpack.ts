import {
  type Context,
  definePackage,
  entriesOf,
  formsOf,
  has,
  migrateSvgoPlugins,
  optionOf,
  type PackageChange,
  passing,
  placesInText,
  reportSvgoFiles,
  type SvgoMove,
  svgoPluginsFor,
  truthOf,
  type UseItem,
} from '#kit';
import { functionAt } from '#kit/syntax';

const NAME = '@svgr/webpack';
/** The first major of SVGR that has each of SVGO's. */
const WITH_SVGO: Partial<Record<number, number>> = { 2: 6, 3: 7 };
const TEMPLATE = 'SVGR 6 calls a `template` with `(variables, { tpl })`.';
const TEMPLATE_NEXT =
  'Take `componentName`, `jsx` and the others from the first argument, and build the result with `tpl`.';

function moveOf({ plan }: Context, item?: UseItem): SvgoMove {
  const keepsViewBox =
    item &&
    (optionOf(item, 'icon').some(({ value }) => truthOf(value)) ||
      optionOf(item, 'dimensions').some(({ value }) => truthOf(value) === false));
  return {
    passes: (major) => major in WITH_SVGO && plan.passes(NAME, WITH_SVGO[major] as number),
    base: { prefixIds: true, ...(keepsViewBox && { removeViewBox: false }) },
  };
}

function migrateSvgoConfig(context: Context, item: UseItem): void {
  const move = moveOf(context, item);
  for (const entry of optionOf(item, 'svgoConfig')) {
    for (const config of formsOf(entry.value).filter(({ kind }) => kind !== 'primitive')) {
      if (config.kind !== 'object' || config.rest) {
        context.manual(entry, "SVGO's settings have changed, and these cannot be read.", 'Write them in place.');
        continue;
      }
      for (const plugins of entriesOf(config, 'plugins')) migrateSvgoPlugins(context, plugins, move);
      if (move.passes(2) && !has(config, 'plugins'))
        context.change(entry, 'SVGR no longer adds its own plugins to `svgoConfig`.', (edit) =>
          edit.set(config, 'plugins', svgoPluginsFor(move, [])),
        );
    }
  }
}

const svgrOptions: PackageChange = {
  in: 6,
  id: 'svgr-options',
  description: "Translates SVGR's `svgoConfig` for SVGO 2 and 3, and reports old templates.",
  applies: (plan) => passing(NAME, 6)(plan) || passing(NAME, 7)(plan),
  run(context) {
    for (const item of context.uses(NAME)) migrateSvgoConfig(context, item);
    reportSvgoFiles(context, /[\\/](\.svg[or]rc[\w.]*|svg[or]\.config\.c?js|\.svgo\.yml)$/, moveOf(context));
    if (!context.plan.passes(NAME, 6)) return;
    const templates = optionOf(context.uses(NAME), 'template').filter(
      (entry) => (functionAt(entry)?.node.params.length ?? 3) > 2,
    );
    const inFiles = placesInText(
      context,
      /^(?![^]*\btpl\b)(?=[^]*\btemplate\b)/,
      /[\\/](\.svgrrc\.js|svgr\.config\.js)$/,
    );
    for (const at of [...templates, ...inFiles]) context.manual(at, TEMPLATE, TEMPLATE_NEXT);
  },
};

export default definePackage('@svgr/webpack', {
  releases: [{ version: '4.3.3', webpack: '5', node: '8' }],
  knownThrough: 8,
  keep: { 5: '*' },
  changes: [svgrOptions],
});
