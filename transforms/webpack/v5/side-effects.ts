// An import that takes no names is dropped where its package.json says `sideEffects: false`. webpack 3 did not read that,
// and webpack 4 only in production.
import path from 'node:path';
import picomatch from 'picomatch';
import { applicationOf, configsWith, has, importsThrough, isProduction, type Transform, writtenUseItems } from '#kit';
import { foldersUp, readJson, relativePath, STYLESHEET } from '#kit/project';

/** Whether the nearest package.json says that the file has no side effects. */
function isDeclaredPure(file: string): boolean {
  for (const folder of foldersUp(path.dirname(file))) {
    const manifest = readJson(path.join(folder, 'package.json'));
    if (!manifest) continue;
    const { sideEffects } = manifest;
    if (!Array.isArray(sideEffects)) return sideEffects === false;
    const globs = sideEffects.map((glob) =>
      String(glob)
        .replace(/^(?!.*\/)/, '**/')
        .replace(/^\.\//, ''),
    );
    return !globs.some((glob) => glob !== '' && picomatch.isMatch(relativePath(folder, file), glob, { dot: true }));
  }
  return false;
}

export const sideEffects: Transform = {
  id: 'w3-side-effects',
  description: 'Keeps the stylesheets of a package that declares `sideEffects: false`.',
  versions: 'webpack 3 → 4, 4 → 5',
  applies: ({ from, to }) => from < to && to >= 4,
  run(context) {
    const sheets = applicationOf(context).imports.filter(
      ({ form, found, resource }) => form === 'bare' && found && STYLESHEET.test(resource),
    );
    const dropped = new Set([...new Set(sheets.map(({ resource }) => resource))].filter(isDeclaredPure));
    if (dropped.size === 0) return;
    for (const rule of context.rules) {
      if (has(rule.value, 'sideEffects') || has(rule.value, 'enforce') || writtenUseItems(rule).length === 0) continue;
      if (context.plan.from === 4 && configsWith(context, rule).some(({ value }) => isProduction(value))) continue;
      const use = importsThrough(context, rule).find(({ resource }) => dropped.has(resource));
      if (use)
        context.change(
          rule.value,
          `Set \`sideEffects: true\`: webpack would now drop \`${use.request}\`, whose package says that it has none.`,
          (edit) => edit.set(rule.value, 'sideEffects', true),
        );
    }
  },
};
