// html-webpack-plugin's `template: 'html-loader!./page.html'`, where no rule holds the loader's options.
import type { Context } from '../../../src/migrate/transform.js';
import { instancesOf, stringsOf } from '../shared/options.js';
import { rewriteText } from '../shared/rewrite.js';
import { mayBeProduction } from '../shared/sources.js';
import { isFragile, settingOf, templatesOf } from './pages.js';

const LINK = /(?<=^|!)html(?:-loader)?(\?[^!]*)?(?=!)/;

/** A URL that html-loader 0.5 left alone and later ones follow. */
const OTHER_URL =
  /<(?!a\b|img\b)\w+\b[^>]*\s(href|src|srcset|poster|data)=["']?(?![a-z]+:|\/\/|#)|<img\b[^>]*\ssrcset=/i;
const ROOT_IMAGE = /<img\b[^>]*\ssrc=["']?\/(?!\/)/i;

export function migrateTemplateRequests(context: Context): void {
  for (const instance of instancesOf(context, 'html-webpack-plugin', '')) {
    const [entry] = settingOf(instance, 'template');
    const link = stringsOf(entry?.value)?.map((request) => LINK.exec(request))[0];
    if (!entry || !link || link[1]?.includes('"sources"') || link[1]?.includes('"minimize":false')) continue;
    const mentions = (test: (page: string) => boolean): boolean =>
      (templatesOf(context, instance) ?? []).some(({ text }) => test(text));
    if (link[1] || mentions((page) => ROOT_IMAGE.test(page))) {
      context.manual(
        entry,
        link[1]
          ? `html-loader has other options now, and may reject \`${link[1]}\`.`
          : 'html-loader now resolves the images of this page whose URLs start with `/`.',
        'Give the page a rule with html-loader, set `sources` there, and name only the file in `template`.',
      );
      continue;
    }
    const options = {
      ...(mentions((page) => OTHER_URL.test(page)) && {
        sources: { list: [{ tag: 'img', attribute: 'src', type: 'src' }] },
      }),
      ...(mayBeProduction(context) && mentions(isFragile) && { minimize: false }),
    };
    if (Object.keys(options).length === 0) continue;
    context.change(entry, 'Gave html-loader a query, so that it treats the page as it did before.', (edit) =>
      rewriteText(edit, entry, (text) => text.replace(LINK, `html-loader?${JSON.stringify(options)}`)),
    );
  }
}
