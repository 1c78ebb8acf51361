// A rule that `turbopack.rules` has already may be the whole translation, half of it, or something else.
import path from 'node:path';
import { type Definite, entriesOf, formsOf, has, loaderNameOf, NOT_PLAIN, toPlain } from '#kit';
import { signatureOf } from '#kit/syntax';
import { type Translation, Untranslatable } from '../translation.js';
import type { TurbopackRule } from './order.js';
import { endingsInGlob } from './patterns.js';

export interface ExistingRule {
  glob: string;
  value: Definite;
}

/** Those for files with one of the endings, or under the same key. */
export function existingRules(t: Translation, glob: string): ExistingRule[] {
  const endings = endingsInGlob(glob);
  return t
    .existing('turbopack', 'rules')
    .flatMap((rules) => (rules.kind === 'object' ? entriesOf(rules) : []))
    .filter(({ key }) => key === glob || endingsInGlob(key).some((ending) => endings.includes(ending)))
    .flatMap(({ key, value }) => formsOf(value).map((form) => ({ glob: key, value: form })));
}

interface Spelled {
  loaders?: (string | { loader: string; options?: object })[];
  type?: string;
}

/** Returns false when next.config has nothing for these files. Throws when it has something else. */
export function isThereAlready(t: Translation, rule: TurbopackRule, isAlone: boolean): boolean {
  const existing = existingRules(t, rule.glob);
  if (existing.length === 0) return false;
  const plain = existing.map(({ value }) => toPlain(value));
  if (plain.includes(NOT_PLAIN)) return true;
  const spelled = plain.flatMap((each): Spelled[] =>
    Array.isArray(each) && each.some((item) => typeof item === 'string' || 'loader' in Object(item))
      ? [{ loaders: each as Spelled['loaders'] }]
      : ([each].flat() as Spelled[]),
  );
  const { loaders, type } = rule.step;
  const nameOf = (request: string): string =>
    loaderNameOf(request, false).package ?? t.sources.resolve(path.resolve(t.sources.root, request)) ?? request;
  const isText = (each: Spelled): boolean =>
    each.type === 'text' || each.type === 'raw' || JSON.stringify(each.loaders) === '["raw-loader"]';
  const isSame = (each: Spelled): boolean => {
    if (isText(each) && isText({ type, loaders: loaders.map(({ request }) => request) })) return true;
    const theirs = (each.loaders ?? []).map((item) =>
      typeof item === 'string' ? [nameOf(item), {}] : [nameOf(item.loader), item.options ?? {}],
    );
    return (
      sorted(theirs) === sorted(loaders.map(({ request, options }) => [nameOf(request), options])) &&
      (!rule.fields.type || each.type === rule.fields.type)
    );
  };
  const [{ glob, value }] = existing as [ExistingRule];
  const missing = endingsInGlob(rule.glob).filter(
    (ending) => !existing.some((each) => endingsInGlob(each.glob).includes(ending)),
  );
  if (!spelled.some(isSame) || missing.length > 0) {
    const how = missing.length > 0 ? `leaves out \`${missing.join('`, `')}\`` : 'has other loaders or options';
    throw new Untranslatable(
      `\`turbopack.rules\` has \`${glob}\` already, which ${how}`,
      `Make the two agree, or remove \`${glob}\` there, and run the migration again.`,
    );
  }
  const { condition } = rule.fields;
  const needsCondition = condition !== undefined && signatureOf(condition) !== signatureOf({ not: 'foreign' });
  if (needsCondition && isAlone && existing.length === 1 && value.kind === 'object' && !has(value, 'condition'))
    t.settings.push({ path: ['turbopack', 'rules', glob, 'condition'], value: condition });
  return true;
}

const sorted = (data: unknown): string =>
  JSON.stringify(data, (_, value: unknown) =>
    typeof value === 'object' && value && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
