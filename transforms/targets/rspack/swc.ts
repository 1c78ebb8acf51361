// Rspack's own compiler in place of babel-loader, ts-loader and swc-loader, where their settings translate.
import path from 'node:path';
import {
  constantOf,
  type Context,
  type Fields,
  hasHiddenOptions,
  type NewValue,
  optionsOf,
  originOfUse,
  renameLoader,
  replaceUse,
  stays,
  Stays,
  type Transform,
  unlessEmpty,
  type UseItem,
  withOptions,
} from '#kit';
import {
  type BabelItem,
  babelItemsOf,
  babelSettingsOf,
  browserslistOf,
  compilerOptionsOf,
  isRecord,
  UNKNOWN_SETTING,
} from '#kit/project';

const LOADER = 'builtin:swc-loader';

/** Syntax that is standard now, which SWC compiles by itself. */
const STANDARD_PLUGIN =
  /^@babel\/(plugin-)?(syntax-(dynamic-import|jsx)|(proposal|transform)-(class-properties|object-rest-spread|optional-chaining|nullish-coalescing-operator))$/;
const LOADER_ONLY = /^(presets|plugins|babelrc|cache(Directory|Compression|Identifier)|compact)$/;

function allowOnly({ name, options = {} }: BabelItem, known: Record<string, (value: unknown) => boolean>): void {
  const other = Object.entries(options).find(
    ([key, value]) => !Object.hasOwn(known, key) || !isPlain(value) || !known[key]?.(value),
  );
  if (other) stays(`SWC has nothing like the \`${other[0]}\` option of ${name}`);
}

const isPlain = (data: unknown): boolean =>
  data !== UNKNOWN_SETTING && (typeof data !== 'object' || Object.values(data ?? {}).every(isPlain));
const anything = (): boolean => true;

function targetsOf(context: Context, preset: BabelItem): NewValue {
  allowOnly(preset, { targets: anything, bugfixes: anything, modules: (value) => value === false || value === 'auto' });
  const given = preset.options?.targets;
  const targets = isRecord(given) && Object.keys(given).join() === 'browsers' ? given.browsers : given;
  if (
    isRecord(targets) &&
    Object.entries(targets).some(([key, value]) => key === 'browsers' || !/^[\d.]+$/.test(String(value)))
  )
    stays('SWC cannot take the `targets` of @babel/preset-env');
  return (targets as NewValue) ?? browserslistOf(context.project);
}

function fromBabel(context: Context, item: UseItem): Fields {
  const settings = babelSettingsOf(context, item).map(({ data }) => data ?? stays("Babel's settings cannot be read"));
  const other = settings.flatMap(Object.keys).find((key) => !LOADER_ONLY.test(key));
  if (other) stays(`SWC has nothing like Babel's \`${other}\` setting`);
  const plugin = settings
    .flatMap((each) => babelItemsOf(each, 'plugins'))
    .find(({ name, options }) => options ?? !STANDARD_PLUGIN.test(name));
  if (plugin) stays(`SWC cannot run the Babel plugin ${plugin.name || 'that is computed'}`);
  let [target, targets, react]: NewValue[] = ['esnext'];
  for (const preset of settings.flatMap((each) => babelItemsOf(each, 'presets'))) {
    const name = preset.name.replace(/^@babel\/(preset-)?/, '@babel/');
    if (name === '@babel/env') {
      targets = targetsOf(context, preset);
      target = targets ? undefined : 'es5';
    } else if (name === '@babel/react') {
      allowOnly(preset, { runtime: anything, pragma: anything, pragmaFrag: anything, importSource: anything });
      react = { runtime: 'classic', ...(preset.options as Fields) };
    } else if (name === '@babel/typescript') allowOnly(preset, {});
    else stays(`SWC cannot run the Babel preset ${preset.name || 'that is computed'}`);
  }
  return {
    detectSyntax: 'auto',
    jsc: unlessEmpty({ target, transform: react && { react } }),
    env: targets && { targets },
  };
}

function fromTypeScript(context: Context, item: UseItem): Fields {
  const isUnchecked = withOptions(
    optionsOf(item)[0],
    (claims) => constantOf(claims.take('transpileOnly')?.value) === true,
  );
  const hasChecker = ['fork-ts-checker-webpack-plugin', 'ts-checker-rspack-plugin'].some(
    (name) => context.calls(name).length > 0,
  );
  if (!isUnchecked && !hasChecker) stays('it checks types, and SWC does not');
  const options = compilerOptionsOf(path.join(context.project.root, 'tsconfig.json'));
  if (!options || options.incomplete) stays('tsconfig.json cannot be read whole');
  const { jsx, jsxFactory, jsxFragmentFactory, jsxImportSource, ...flags } = options.written;
  if (flags.experimentalDecorators) stays('the project has decorators');
  if (/^commonjs$/i.test(String(flags.module))) stays('tsconfig.json compiles modules to CommonJS');
  if (jsx !== undefined && !/^react(-jsx)?$/i.test(String(jsx)))
    stays(`tsconfig.json leaves JSX as \`${String(jsx)}\``);
  const target = (options.target ?? 'es5').replace('es6', 'es2015');
  const react = {
    runtime: jsx === 'react-jsx' ? 'automatic' : 'classic',
    pragma: jsxFactory,
    pragmaFrag: jsxFragmentFactory,
    importSource: jsxImportSource,
  };
  const defines = flags.useDefineForClassFields ?? /^es(next|202[2-9])$/.test(target);
  const transform = unlessEmpty({
    react: jsx ? (react as Fields) : undefined,
    useDefineForClassFields: defines ? undefined : false,
  });
  return { detectSyntax: 'auto', jsc: { target, transform } };
}

function convert(context: Context, item: UseItem, name: string): void {
  const at = originOfUse(item);
  if (hasHiddenOptions(item)) stays('its options cannot be known');
  if (name === 'swc-loader' && context.project.workspace.read(path.join(context.project.root, '.swcrc')))
    stays('the built-in loader does not read .swcrc');
  const options =
    name === 'swc-loader' ? undefined : (name === 'ts-loader' ? fromTypeScript : fromBabel)(context, item);
  context.change(at, `Replaced ${name} with \`${LOADER}\`.`, (edit) => {
    if (options) replaceUse(edit, item, { value: { loader: LOADER, options } });
    else renameLoader(edit, item, LOADER);
    edit.releases(name);
  });
}

export const swc: Transform = {
  id: 'rs-swc',
  description:
    'Replaces babel-loader, ts-loader and swc-loader with `builtin:swc-loader`, where their settings translate.',
  onRequest: true,
  run(context) {
    for (const name of ['babel-loader', 'ts-loader', 'swc-loader']) {
      for (const item of context.uses(name)) {
        try {
          convert(context, item, name);
        } catch (error) {
          if (!(error instanceof Stays)) throw error;
          context.manual(
            originOfUse(item),
            `${name} stays, because ${error.message}.`,
            `Keep it, which works, or set up \`${LOADER}\` by hand.`,
          );
        }
      }
    }
  },
};
