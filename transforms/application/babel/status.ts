import type { Context } from '../../../src/migrate/transform.js';
import { babelSettingsOf, isBabel5, leavesBabel6, listed } from './settings.js';

/** Whether Babel turns `import` into `require` afterwards, as it had to for webpack 1. */
export function compilesToCommonJs(context: Context): boolean {
  // Babel 6 either stays, or is translated with this kept.
  if (leavesBabel6(context) || isBabel5(context) || !context.plan.has('@babel/core'))
    return context.uses('babel-loader').length > 0;
  const sections = context
    .uses('babel-loader')
    .flatMap((item) => babelSettingsOf(context, item).map(({ data }) => data));
  return sections.some((data) =>
    listed(data, 'presets').some(({ options }) => /^c(ommon)?js$/.test(String(options?.modules))),
  );
}
