// Packages that wrap next.config may add a hook that no file of the project shows.
import path from 'node:path';
import { atLeast, type External, formsAt, formsOf, type Unknown, type Value } from '#kit';
import { type Translation, Untranslatable } from './translation.js';

export const ANALYZER = '@next/bundle-analyzer';

/** From which release each works under Turbopack. */
const WORKS_FROM: Record<string, string> = {
  '@content-collections/next': '0',
  '@next/mdx': '15.1',
  '@nx/next': '0',
  '@payloadcms/next': '3.68',
  '@sentry/nextjs': '10.13',
  '@vercel/toolbar': '0',
  botid: '0',
  'fumadocs-mdx': '11.5',
  'next-axiom': '0',
  'next-compose-plugins': '0',
  'next-intl': '4.1',
  'next-plausible': '0',
  nextra: '4.6',
  workflow: '0',
};

/** What each does in its hook. */
const NEEDS_WEBPACK: [RegExp, string][] = [
  [/^(next-pwa|@ducanh2912\/next-pwa|@serwist\/next|next-offline)$/, 'builds its service worker'],
  [/^next-contentlayer2?$/, 'generates its content'],
  [/^next-(images|optimized-images|videos|fonts|svgr|plugin-svgr|with-less)$|^@markdoc\/next\.js$/, 'adds its rules'],
  [/^next-transpile-modules$/, 'does what `transpilePackages` now does'],
  [/^@module-federation\//, 'adds its plugin'],
];

const SKIP = 'If it supports Turbopack, run the migration again with `--skip turbopack-wrappers`.';

/** `withA(options)(settings)` is a call of a call. */
const argumentsOf = (call: External | undefined): Value[] =>
  call?.call ? [...call.call.args, ...argumentsOf(call.call.callee)] : [];

export function accountForWrappers(t: Translation, isOnWebpack: boolean): void {
  const composed = t.evaluation.wrappers.flatMap((wrapper) =>
    wrapper.kind === 'external' && wrapper.package === 'next-compose-plugins'
      ? argumentsOf(wrapper).flatMap(pluginsIn)
      : [],
  );
  for (const wrapper of [...t.evaluation.wrappers, ...composed]) {
    const name = wrapper.kind === 'external' ? wrapper.package : undefined;
    const subject = name ? `the wrapper \`${name}\`` : `what ${path.basename(t.evaluation.file.path)} exports`;
    t.attempt(wrapper, subject, () => {
      if (wrapper.kind !== 'external' || !name) {
        if (isOnWebpack)
          throw new Untranslatable('it is made by code that cannot be followed, which may add a hook', SKIP);
        return;
      }
      if (name === ANALYZER)
        return t.note(
          wrapper,
          `\`${name}\` reports on webpack builds only. Under Turbopack, use \`next ${t.has('16.4') ? '' : 'experimental-'}analyze\`.`,
        );
      const work = NEEDS_WEBPACK.find(([pattern]) => pattern.test(name))?.[1];
      if (work) throw new Untranslatable(`it ${work} in a webpack hook of its own`, `Replace it. ${SKIP}`);
      if (name === '@next/mdx') checkMdx(wrapper);
      if (!isOnWebpack) return;
      const [from, version] = [WORKS_FROM[name], t.context.plan.before(name)];
      if (from !== undefined && version !== undefined && !atLeast(version, from))
        throw new Untranslatable(
          `it supports Turbopack from ${from} on, and the project has ${version}`,
          'Upgrade it, and run the migration again.',
        );
      if (from !== undefined) return;
      const file = t.sources.resolve(wrapper.request);
      const code = file ? t.sources.textOf(file) : '';
      // An entry that only passes on what other files export tells nothing.
      if (code && !/webpack|(require\(|from )['"]\./i.test(code)) return;
      throw new Untranslatable('what it adds to the webpack config cannot be seen', SKIP);
    });
  }
}

function pluginsIn(value: Value): (External | Unknown)[] {
  return formsOf(value).flatMap((list) =>
    (list.kind === 'array' ? list.items : [])
      .flatMap((item) => formsOf(item.value))
      .flatMap((item) => (item.kind === 'array' ? formsOf(item.items[0]?.value) : item))
      .flatMap((item) =>
        item.kind === 'external'
          ? item
          : { kind: 'unknown' as const, reason: '', origin: item.origin, identity: { name: '' } },
      ),
  );
}

function checkMdx(wrapper: External): void {
  const options = argumentsOf(wrapper.call?.callee).flatMap((arg) => formsAt(arg, 'options'));
  const isJson = (value: Value): boolean =>
    formsOf(value).every((form) => {
      if (form.kind === 'array') return form.items.every((item) => item.spread || isJson(item.value));
      if (form.kind === 'object') return [...form.entries.values()].flat().every((entry) => isJson(entry.value));
      return form.kind === 'primitive';
    });
  if (!options.every(isJson))
    throw new Untranslatable(
      'its options hold plugins or functions, and Turbopack takes only JSON',
      "Name each plugin by its package, as in `remarkPlugins: ['remark-gfm']`, and run the migration again.",
    );
}
