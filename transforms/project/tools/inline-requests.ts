// Loaders that the sources name in their requests, as in `require('raw-loader!./a.txt')`, get no options from a rule.
import {
  applicationOf,
  builtConfigs,
  code,
  type Context,
  crossing,
  formsAt,
  type Import,
  listed,
  nameOf,
  optionListsOf,
  parseQuery,
  type Transform,
  type WholeConfig,
} from '#kit';
import { lacks } from '#kit/syntax';

/** Their requests are translated whole, each by its own transform. */
const SHIMS = /^(expose|imports|exports)-loader$/;

export const inlineRequests: Transform = {
  id: 'inline-loaders',
  description: "Keeps what `require('raw-loader!…')` gives, and reports options in requests that a loader has dropped.",
  versions: 'webpack 4 → 5',
  applies: (plan) => crossing(5)(plan) || (plan.from >= 5 && !plan.target),
  run(context) {
    if (![...context.catalogue.keys()].some(context.plan.mayMove)) return;
    for (const config of builtConfigs(context)) {
      for (const request of applicationOf(context, config).inlineRequests) {
        keepResult(context, config, request);
        for (const loader of request.loaders) reportOptions(context, request, loader);
      }
    }
  },
};

function split(loader: string): { name: string; query?: string } {
  const [, name = loader, query] = /^([^?]*)\?(.*)/.exec(loader) ?? [];
  return { name: /^\w+$/.test(name) ? `${name}-loader` : name, query };
}

function keepResult(context: Context, config: WholeConfig, { form, loaders: [last = ''], at, file }: Import): void {
  const { name, query } = split(last);
  const since = context.catalogue.get(name)?.esModuleSince;
  if (form !== 'require' || since === undefined || !context.plan.passes(name, since)) return;
  if (query?.includes('esModule')) return;
  const fact = `${name} now makes an ES module, and ${nameOf(context, file)} expects the value itself from \`require()\``;
  const written = config.value.origin?.file;
  const isAliased = formsAt(config.value, `resolveLoader.alias.${name}`).length > 0;
  // An alias would also reach the rules for stylesheets, where it changes the names of classes.
  const isForStyles = /^(css|style)-/.test(name);
  if (query !== undefined || isForStyles || isAliased || !written || lacks(written, 'require'))
    return context.manual(at, `${fact}.`, 'Read `.default` of the result.');
  context.change(config.value, `${fact}, so an alias gives it \`esModule=false\`.`, (edit) =>
    edit.set(
      config.value,
      ['resolveLoader', 'alias', name],
      code`require.resolve(${name}) + ${'?{"esModule":false}'}`,
      {
        shared: true,
      },
    ),
  );
}

function reportOptions(context: Context, { at }: Import, loader: string): void {
  const { name, query } = split(loader);
  const { since, keys } = optionListsOf(context, name).find(({ of, under }) => of === 'loader' && !under) ?? {};
  if (query === undefined || !since || !keys || SHIMS.test(name) || !context.plan.passes(name, since)) return;
  const gone = Object.keys(parseQuery(query) ?? {}).filter((key) => !keys.split(' ').includes(key));
  if (gone.length > 0)
    context.manual(
      at,
      `${name} ${context.plan.after(name)} rejects ${listed(gone)} in this request.`,
      `Move the loader into a rule, where it takes ${listed(keys.split(' '))}.`,
    );
}
