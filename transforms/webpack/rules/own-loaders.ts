// Loaders that a project writes itself. They are read, never rewritten.
import path from 'node:path';
import { type Context, reaching, type Transform, type UseItem } from '#kit';
import { maskScript, originAt, resolveScript } from '#kit/project';
import type { SourceFile } from '#kit/syntax';
import { whoLacks } from '../shared/lost-members.js';

/** Members of the loader context, with the major that removed each and what to do instead. */
const REMOVED: [RegExp, number, string][] = [
  [/\bthis\.options\b(?!\s*=[^=])/, 4, 'Pass what it needs as options, or read `this.rootContext`.'],
  [/\bthis\.exec(?=\()/, 5, 'Use `this.importModule`, or evaluate the code with `vm`.'],
];

function sourceOfLoader({ project }: Context, { name }: UseItem): SourceFile | undefined {
  if (!name || name.package !== undefined) return undefined;
  const file = resolveScript(project.root, path.resolve(project.root, name.request));
  return file ? project.workspace.read(file) : undefined;
}

/** Such a loader would get an object from `options`, where it parses a string. */
export function readsRawQuery(context: Context, item: UseItem): boolean {
  const text = maskScript(sourceOfLoader(context, item)?.text ?? '');
  return /\bthis\.query\b/.test(text) && !/\b(getOptions|getLoaderConfig)\b/.test(text);
}

export const ownLoaders: Transform = {
  id: 'own-loaders',
  description: "Reports what the project's own loaders read from a loader context that no longer has it.",
  versions: 'webpack 3 → 4 → 5, Rspack',
  stage: 'check',
  applies: reaching(4),
  run(context) {
    const { from, to } = context.plan;
    for (const file of new Set(context.uses().flatMap((item) => sourceOfLoader(context, item) ?? []))) {
      const text = maskScript(file.text);
      // In a class, `this` is not the loader context.
      if (/\bclass\b|\.prototype\./.test(text)) continue;
      for (const [pattern, major, next] of REMOVED) {
        const match = from < major && to >= major ? pattern.exec(text) : null;
        if (match)
          context.manual(originAt(file, match.index), `webpack ${major} gives loaders no \`${match[0]}\`.`, next);
      }
      for (const { 0: use, 1: name = '', index } of text.matchAll(/\bthis\.(\w+)\b(?!\s*(=[^=]|\?\.|&&|\|\|))/g)) {
        const bundler = whoLacks(context.plan, 'loader', name);
        if (bundler)
          context.manual(
            originAt(file, index),
            `${bundler} gives loaders no \`${use}\`.`,
            `Do the same with what ${bundler} has.`,
          );
      }
    }
  },
};
