import path from 'node:path';
import {
  applicationOf,
  armOf,
  builtConfigs,
  type Context,
  crossing,
  entriesOf,
  formsAt,
  formsOf,
  isForBrowser,
  optionEntriesOf,
  stringOf,
  type Transform,
  type UseItem,
  type WholeConfig,
  writtenUseItems,
} from '#kit';
import {
  babelItemsOf,
  babelSettingsOf,
  browserslistOf,
  compilerOptionsOf,
  includesOldBrowsers,
  isBabel5,
  isRecord,
  maskScript,
  SCRIPT,
} from '#kit/project';
import { isLiteral } from '#kit/syntax';

function targetsAreOld(targets: unknown): boolean {
  if (targets === undefined) return true;
  if (!isRecord(targets)) return includesOldBrowsers([targets].flat().map(String));
  if (targets.esmodules) return false;
  const queries = Object.entries(targets).flatMap(([key, value]) =>
    key === 'browsers' ? [value].flat().map(String) : `${key} >= ${String(value)}`,
  );
  return queries.length === 0 || includesOldBrowsers(queries);
}

function babelWritesEs5(context: Context, item: UseItem, hasBrowserslist: boolean): boolean {
  return babelSettingsOf(context, item).some(({ data }) => {
    const sections = data ? [data, ...(isRecord(data.env) ? [data.env.production] : [])] : [];
    return sections
      .flatMap((section) => babelItemsOf(section, 'presets'))
      .some(({ name, options }) => {
        if (/^(es2015|latest)\b/.test(name)) return true;
        const targets = options?.targets ?? data?.targets;
        // Babel 7 takes its targets from browserslist when it has none.
        if (targets === undefined && hasBrowserslist && name.startsWith('@babel') && !options?.ignoreBrowserslistConfig)
          return false;
        return /^(@babel\/(preset-)?)?env$/.test(name) && targetsAreOld(targets);
      });
  });
}

function typescriptWritesEs5({ project }: Context, item: UseItem): boolean {
  const option = (keys: string): string | undefined =>
    optionEntriesOf(item).flatMap(({ value }) => formsAt(value, keys).map(stringOf))[0];
  const options = compilerOptionsOf(
    path.resolve(project.root, option('configFile') ?? option('configFileName') ?? 'tsconfig.json'),
  );
  const target = option('compilerOptions.target') ?? options?.target ?? (options && !options.incomplete ? 'es5' : '');
  return /^es[35]$/i.test(target);
}

/** What says that the output has to stay ES5. */
function reasonForEs5(context: Context, config: WholeConfig, browsers: string[] | undefined): string | undefined {
  if (context.plan.evidence.es5) return 'the old output was ES5';
  if (browsers && includesOldBrowsers(browsers)) return 'browserslist names old browsers';
  for (const item of context.rulesOf(config).flatMap(writtenUseItems)) {
    const name = item.name?.package ?? '';
    if (name === 'babel-loader' && (babelWritesEs5(context, item, browsers !== undefined) || isBabel5(context)))
      return 'Babel compiles the application to ES5';
    if (/^(ts|awesome-typescript)-loader$/.test(name) && typescriptWritesEs5(context, item))
      return 'TypeScript compiles the application to ES5';
    if (name === 'buble-loader') return 'Bublé compiles the application to ES5';
  }
  return !browsers && isWrittenInEs5(context, config) ? 'the application is written in ES5' : undefined;
}

const COMPILER = /^(babel|ts|awesome-typescript|swc|esbuild|coffee|vue|svelte|elm-webpack)-loader$|sucrase/;
/** `import` and `export` do not count, since webpack takes them out. */
const NEWER_SYNTAX =
  /=>|`|\.\.\.|\?[.?](?!\d)|(?<![\w$.])((let|const|class|async)\s+[\w$[{(]|function\s*\*|for\s*\([^;)]*\sof\s|var\s*[[{])/;

/** Scripts that nothing compiles, that declare variables as ES5 does, and that use nothing newer. */
function isWrittenInEs5(context: Context, config: WholeConfig): boolean {
  const items = context.rulesOf(config).flatMap(writtenUseItems);
  if (items.some(({ name }) => !name || COMPILER.test(name.package ?? ''))) return false;
  const application = applicationOf(context, config);
  let declares = false;
  for (const file of application.files.filter((each) => SCRIPT.test(each))) {
    const script = maskScript(application.textOf(file));
    if (NEWER_SYNTAX.test(script)) return false;
    declares ||= /(?<![\w$.])var\s/.test(script);
  }
  return declares;
}

export const es5: Transform = {
  id: 'w4-es5',
  description: "Keep webpack's own code ES5 where the application is compiled to that",
  versions: 'webpack 4 → 5',
  applies: crossing(5),
  run(context) {
    for (const config of builtConfigs(context)) {
      if (!isForBrowser(config) || formsAt(config.value, 'output.environment').length > 0) continue;
      const [entry, ...others] = entriesOf(config.value, 'target');
      const platform = entry ? stringOf(entry.value) : 'web';
      if (
        formsAt(config.value, 'target').some(
          (form) => form.kind === 'array' || /^(es\d|browserslist)/.test(stringOf(form) ?? ''),
        )
      )
        continue;
      const before = entriesOf(config.value, 'entry')[0];
      // With no `target`, webpack 5 follows browserslist by itself, even where that names Node.
      const browsers = browserslistOf(context.project);
      const namesNode = browsers?.some((query) => /^(?!not ).*\b(node|electron)\b/i.test(query));
      if (!entry && browsers && !namesNode && includesOldBrowsers(browsers)) continue;
      const reason = reasonForEs5(context, config, browsers);
      if (!reason && !entry && namesNode) {
        context.change(
          config.value,
          'browserslist names Node, so webpack 5 would no longer build for the web by default.',
          (edit) => edit.set(config.value, 'target', 'web', { before }),
        );
      }
      if (!reason) continue;
      const message = `webpack 5 writes its own code as ES2015 unless told otherwise, and ${reason}.`;
      const names = entry && others.length === 0 && platform === undefined ? formsOf(entry.value) : [];
      if (entry && names.length > 0 && names.every((name) => isLiteral(name.origin?.node)))
        context.change(entry, message, (edit) => {
          for (const name of names.filter((each) => /^web(worker)?$/.test(stringOf(each) ?? '')))
            edit.replace(armOf(entry, name), [stringOf(name), 'es5']);
        });
      else if (platform === undefined || others.length > 0)
        context.manual(entry, message, "Where the build is for browsers, use `target: ['web', 'es5']`.");
      else
        context.change(entry ?? config.value, message, (edit) =>
          edit.set(config.value, 'target', [platform, 'es5'], { before }),
        );
    }
  },
};
