import type { Context } from '#kit';
import { babelItemsOf, babelSettingsOf, isBabel5, leavesBabel6 } from '#kit/project';

/** Whether Babel turns `import` into `require` afterwards, as it had to for webpack 1. */
export function compilesToCommonJs(context: Context): boolean {
  // Babel 6 either stays, or is translated with this kept.
  if (leavesBabel6(context) || isBabel5(context) || !context.plan.has('@babel/core'))
    return context.uses('babel-loader').length > 0;
  const sections = context
    .uses('babel-loader')
    .flatMap((item) => babelSettingsOf(context, item).map(({ data }) => data));
  return sections.some((data) =>
    babelItemsOf(data, 'presets').some(({ options }) => /^c(ommon)?js$/.test(String(options?.modules))),
  );
}
