import {
  definePackage,
  hasHiddenOptions,
  migrateSvgoPlugins,
  optionOf,
  originOfUse,
  type PackageChange,
  passing,
  placesInText,
  reportSvgoFiles,
  setOptions,
  type SvgoMove,
  svgoPluginsFor,
} from '#kit';

const NAME = 'svgo-loader';
const FILES = /[\\/]svgo\.config\.[cm]?js$/;

const svgoOptions: PackageChange = {
  in: 3,
  id: 'svgo-options',
  description: "Translates svgo-loader's `plugins` for SVGO 2 to 4, and keeps the steps that left the preset.",
  applies: (plan) => [3, 4, 5].some((major) => passing(NAME, major)(plan)),
  run(context) {
    // Each major of the loader has the SVGO whose major is one less.
    const move: SvgoMove = { passes: (major) => context.plan.passes(NAME, major + 1) };
    const hasFile = placesInText(context, /\bplugins\b/, FILES).length > 0;
    reportSvgoFiles(context, FILES, move);
    for (const item of context.uses(NAME)) {
      const given = optionOf(item, 'plugins');
      const files = [...optionOf(item, 'externalConfig'), ...optionOf(item, 'configFile')];
      for (const entry of given) migrateSvgoPlugins(context, entry, move);
      if (hasHiddenOptions(item) || (given.length === 0 && !hasFile && files.length > 0))
        context.manual(
          originOfUse(item),
          "SVGO's settings have changed, and these cannot be read.",
          "Write them as the loader's `plugins`.",
        );
      else if (given.length === 0 && !hasFile && move.passes(4))
        context.change(originOfUse(item), "SVGO 4's preset no longer removes `viewBox` and the title.", (edit) =>
          setOptions(edit, item, { plugins: svgoPluginsFor(move, ['preset-default']) }),
        );
    }
  },
};

export default definePackage('svgo-loader', {
  releases: [{ version: '2.2.2', webpack: '5', needs: { svgo: '1' } }],
  knownThrough: 5,
  keep: { 5: '>=2' },
  changes: [svgoOptions],
});
