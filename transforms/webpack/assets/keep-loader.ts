import {
  applicationOf,
  type Context,
  copyOf,
  entriesOf,
  has,
  originOfUse,
  reaching,
  setOptions,
  type Transform,
  writtenUseItems,
} from '#kit';
import { isConverted } from './asset-modules.js';
import { optionsObjectOf } from './settings.js';
import { type Verdict, verdictsOf } from './verdict.js';

export const keepLoader: Transform = {
  id: 'asset-keep-loader',
  description: 'Configures a file-, url- or raw-loader that has to stay, so that it works as before.',
  facets: {
    'asset-es-module': 'Keeps the loader where the sources read `require(asset).default`.',
    'asset-chained': 'Keeps the loader where another loader works on its result.',
    'asset-overlap': 'Keeps the loader where a loader of another rule works on its result.',
    'asset-inline-request': 'Keeps the loader where the sources name loaders in their requests.',
    'asset-placeholders': 'Keeps the loader where its options have no equivalent.',
    'asset-name-escape': 'Keeps the loader where a name starts with `/` or `../`.',
  },
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run(context) {
    const verdicts = verdictsOf(context);
    const sharesCode = ({ item }: Verdict): boolean =>
      verdicts.some(
        ({ item: other }) =>
          other.property.site?.node === item.property.site?.node && other.name?.package !== item.name?.package,
      );
    // Once shared code has been parted, its loaders may turn out to stay.
    if (verdicts.some((each) => isConverted(context, each) && sharesCode(each))) context.again();
    for (const verdict of verdicts.filter((each) => !isConverted(context, each))) {
      const { item, obstacle } = verdict;
      if (context.plan.from < 5) configure(context, verdict);
      if (obstacle)
        context.as(obstacle.id).note(originOfUse(item), `${item.name?.package} stays, because ${obstacle.why}.`);
    }
  },
};

function configure(context: Context, verdict: Verdict): void {
  const { item, imports, wasEsModule, settings } = verdict;
  const { rule } = item;
  const loader = item.name?.package ?? '';
  const at = originOfUse(item);
  const options = optionsObjectOf(item);
  const isSettled = has(rule.value, 'type') || has(rule.value, 'dependency') || has(rule.value, 'issuer');
  // css-loader and html-loader now ask with `new URL()`, which makes an asset of whatever the loader returns.
  const isUrl =
    !isSettled &&
    (imports.some(({ form }) => form === 'url') ||
      (applicationOf(context).files.length === 0 && loader !== 'raw-loader'));
  const needsDefault = wasEsModule && imports.some(({ form }) => form === 'require' || form === 'require-default');
  const isChained =
    writtenUseItems(rule)[0]?.loader !== item.loader && verdict.obstacle?.why.endsWith('works on its result') === true;
  if (isUrl && (needsDefault || isChained)) {
    return context.change(
      at,
      `Left \`url()\` and HTML references to asset modules: through ${loader} they would point at JavaScript.`,
      (edit) => {
        const conditions = entriesOf(rule.value).filter(({ key }) =>
          /^(test|include|exclude|resource|resourceQuery)$/.test(key),
        );
        edit.set(rule.value, 'dependency', { not: ['url'] }, { after: conditions.at(-1) });
        if (!settings) return;
        const same = Object.fromEntries(conditions.map((entry) => [entry.key, copyOf(entry)]));
        edit.insert(
          rule.list,
          { ...same, dependency: 'url', type: settings.type, ...settings.fields() },
          { after: rule.entry },
        );
      },
    );
  }
  const becomesEsModule =
    context.plan.crosses(loader, context.catalogue.get(loader)?.esModuleSince ?? 0) &&
    !(options && has(options, 'esModule'));
  if (isUrl)
    context.change(
      at,
      `Added \`type: 'javascript/auto'\`: without it, CSS would point at the JavaScript that ${loader} makes.`,
      (edit) => edit.set(rule.value, 'type', 'javascript/auto', { before: item.property }),
    );
  const isRead = isChained || imports.length === 0 || imports.some(({ form }) => form === 'require');
  if ((isUrl && (wasEsModule || becomesEsModule)) || (becomesEsModule && isRead)) {
    context.change(at, `Set ${loader}'s \`esModule: false\`, so that it gives a plain string.`, (edit) =>
      setOptions(edit, item, { esModule: false }),
    );
  }
}
