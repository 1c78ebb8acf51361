// Where webpack 5 reads the application's own code differently, and a setting brings the old reading back.
import path from 'node:path';
import {
  type Application,
  applicationOf,
  builtConfigs,
  type Context,
  crossing,
  entriesOf,
  type Entry,
  formsAt,
  type Import,
  isForNode,
  mayBeOn,
  nameOf,
  type ObjectValue,
  reaching,
  stringOf,
  textsIn,
  type Transform,
  type Use,
  type WholeConfig,
  writesOf,
  writtenUseItems,
} from '#kit';
import { isInNodeModules, ownManifest, relativePath } from '#kit/project';
import { locationOf } from '#kit/syntax';
import { compilesToCommonJs } from './babel-modules.js';

const placeOf = ({ project }: Context, { file, at }: Use): string =>
  `${relativePath(project.root, file)}:${locationOf(at).line}`;
const moduleOf = ({ value }: WholeConfig): Entry | ObjectValue => entriesOf(value, 'module')[0] ?? value;
const isSet = ({ value }: WholeConfig, keys: string): boolean => formsAt(value, keys).length > 0;

/** What only works outside a strict ES module: CommonJS, named imports of JSON, and Babel's `default` export. */
function looseUseIn(application: Application): Use | undefined {
  const isStrict = (file: string): boolean => file.endsWith('.js') && application.isStrictModule(file);
  return application.imports.find(({ file, form, resource }) => {
    const text = application.textOf(resource);
    if (isStrict(resource) && /^\s*(module\.exports|exports\.\w+)\b/m.test(text)) return true;
    if (!isStrict(file)) return false;
    if (form === 'named') return resource.endsWith('.json');
    return form.startsWith('require') || (form === 'default' && /exports\W+__esModule/.test(text));
  });
}

const moduleSyntaxIn = (application: Application): string | undefined =>
  application.files.find((file) => file.endsWith('.js') && /^\s*(import|export)\s/m.test(application.textOf(file)));

/** Babel adds the imports of its helpers, so no source shows them. Before 7.12, those imported one another by bare names. */
function oldBabelRuntimeOf({ plan, rulesOf }: Context, config: WholeConfig): string | undefined {
  const preset = 'babel-preset-react-app';
  const usesBabel = rulesOf(config)
    .flatMap(writtenUseItems)
    .some(({ name }) => name?.package === 'babel-loader');
  const isOld = plan.has(preset) && plan.reaches(preset, '9.1.0') && !plan.reaches(preset, 10);
  return usesBabel && isOld ? `the \`@babel/runtime\` that ${preset} brings` : undefined;
}

export const fullySpecified: Transform = {
  id: 'w4-fully-specified',
  description: 'Keep imports without a file ending working in `.mjs` files and ES module packages',
  versions: 'webpack 4 → 5',
  applies: crossing(5),
  run(context) {
    for (const config of builtConfigs(context)) {
      const application = applicationOf(context, config);
      const rules = context.rulesOf(config).map(({ value }) => value);
      const [use] = application.underspecifiedImports();
      const seen = context.plan.evidence.bareImports ? 'an import at which the build stopped' : undefined;
      const underspecified = use ? placeOf(context, use) : (oldBabelRuntimeOf(context, config) ?? seen);
      if (underspecified && !rules.some((rule) => formsAt(rule, 'resolve.fullySpecified').length > 0)) {
        const message = `webpack 5 wants file endings in strict ES modules, and ${underspecified} has none.`;
        context.change(moduleOf(config), message, (edit) =>
          edit.append(config.value, 'module.rules', { test: /\.m?js$/, resolve: { fullySpecified: false } }),
        );
      }
      const required = looseUseIn(application);
      if (
        required &&
        !rules.some((rule) => entriesOf(rule, 'type').some(({ value }) => stringOf(value) === 'javascript/auto'))
      ) {
        const message = `Under \`"type": "module"\` webpack 5 reads scripts as strict ES modules, and ${placeOf(context, required)} needs the old reading.`;
        context.change(moduleOf(config), message, (edit) =>
          edit.append(config.value, 'module.rules', { test: /\.js$/, type: 'javascript/auto' }),
        );
      }
      const module = ownManifest(context.project)?.data.type === 'commonjs' ? moduleSyntaxIn(application) : undefined;
      if (module && !rules.some((rule) => formsAt(rule, 'type').flatMap(textsIn).includes('javascript/auto'))) {
        const message = `Under \`"type": "commonjs"\` webpack 5 stops at \`import\` and \`export\`, as in ${nameOf(context, module)}.`;
        context.change(moduleOf(config), message, (edit) =>
          edit.append(config.value, 'module.rules', { test: /\.js$/, type: 'javascript/auto' }),
        );
      }

      const short = application.allImports.find(
        ({ resource, target }) => resource.endsWith('.mjs') && target.startsWith('.') && !path.extname(target),
      );
      if (short && !isSet(config, 'resolve.extensions')) {
        context.change(
          config.value,
          `\`.mjs\` is no longer a default extension, and ${placeOf(context, short)} leaves it out.`,
          (edit) => edit.set(config.value, 'resolve.extensions', ['.mjs', '...']),
        );
      }
    }
  },
};

export const dirname: Transform = {
  id: 'w4-dirname',
  description: 'Keep the value of `__dirname` and `__filename` in builds for Node',
  versions: 'webpack 4 → 5',
  applies: crossing(5),
  run(context) {
    for (const config of builtConfigs(context)) {
      if (!isForNode(config) || formsAt(config.value, 'node').some(({ kind }) => kind !== 'object')) continue;
      for (const name of ['__dirname', '__filename'] as const) {
        const [use] = isSet(config, `node.${name}`) ? [] : applicationOf(context, config).oddities(name);
        if (!use) continue;
        const old = name === '__dirname' ? '/' : '/index.js';
        const message = `\`${name}\` in ${placeOf(context, use)} was \`'${old}'\`, and stays so. Without this setting it is the bundle's real place.`;
        context.change(entriesOf(config.value, 'target')[0], message, (edit) =>
          edit.set(config.value, ['node', name], 'mock'),
        );
      }
    }
  },
};

function keepJsonNames(context: Context, config: WholeConfig, all: Import[]): void {
  const key = 'module.parser.json.namedExports';
  const files = new Set(applicationOf(context, config).files);
  const uses = isSet(config, key) ? [] : all.filter(({ file }) => files.has(file));
  const isStrict =
    formsAt(config.value, 'module.strictExportPresence').some(mayBeOn) ||
    formsAt(config.value, 'module.parser.javascript.exportsPresence').flatMap(textsIn).includes('error');
  const message = 'webpack 5 wants JSON imported by its default export';
  const [first] = uses;
  if (!isStrict || context.plan.target) for (const { at } of uses) context.note(at, `${message}, and warns here.`);
  else if (first)
    context.change(
      moduleOf(config),
      `Set \`${key}\`: ${message}, and with \`strictExportPresence\` would stop at ${placeOf(context, first)}.`,
      (edit) => edit.set(config.value, key, true),
    );
}

export const webpack4Sources: Transform = {
  id: 'w4-sources',
  description: 'Keep `System.import` bundled; report imports that webpack 5 refuses',
  versions: 'webpack 4 → 5',
  applies: crossing(5),
  run(context) {
    for (const config of builtConfigs(context)) {
      const [use] = applicationOf(context, config).oddities('System.import');
      const isDecided =
        isSet(config, 'module.parser.javascript.system') ||
        context.rulesOf(config).some(({ value }) => formsAt(value, 'parser.system').length > 0);
      // webpack 1 did not know it, so there it was meant for a loader at run time.
      if (!use || isDecided || context.plan.from < 2) continue;
      context.change(
        moduleOf(config),
        `webpack 5 bundles \`System.import\`, as in ${placeOf(context, use)}, only when asked to. \`import()\` is its successor.`,
        (edit) => edit.set(config.value, 'module.parser.javascript.system', true),
      );
    }
    if (builtConfigs(context).length === 0) return;
    const application = applicationOf(context);
    for (const { at, target } of application.unexportedImports()) {
      context.manual(
        at,
        `webpack 5 honours a package's \`exports\`, which does not offer \`${target}\`.`,
        'Import a path that it offers, or point a `resolve.alias` at the file.',
      );
    }
    const named = application.imports.filter(
      ({ form, resource, loaders }) => form === 'named' && resource.endsWith('.json') && loaders.length === 0,
    );
    for (const config of named.length > 0 ? builtConfigs(context) : []) keepJsonNames(context, config, named);
  },
};

export const webpack1Sources: Transform = {
  id: 'w1-sources',
  description: 'Keep `require(expression)` bundling its folder; report `import` beside `module.exports`',
  versions: 'webpack 1 → 2',
  stage: 'legacy',
  applies: crossing(2),
  run(context) {
    const key = context.plan.to < 5 ? 'module.exprContextRegExp' : 'module.parser.javascript.exprContextRegExp';
    for (const config of builtConfigs(context)) {
      const [use] = applicationOf(context, config).oddities('computed-require');
      if (!use || isSet(config, key) || isSet(config, 'module.exprContextRegExp')) continue;
      context.change(
        moduleOf(config),
        `For a computed \`require\`, as in ${placeOf(context, use)}, webpack 1 bundled the whole folder; later versions bundle nothing.`,
        (edit) => edit.set(config.value, key, /^\.\/.*$/),
      );
    }
    for (const { at, file } of compilesToCommonJs(context) ? [] : applicationOf(context).oddities('mixed-exports')) {
      if (isInNodeModules(file) || /\.tsx?$/.test(file)) continue;
      context.manual(
        at,
        'A file with `import` can no longer set `module.exports`: it fails when it is loaded.',
        'Use `export default`.',
      );
    }
  },
};

export const wasmType: Transform = {
  id: 'w4-wasm-type',
  description: 'Keep WebAssembly modules synchronous',
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run(context) {
    const oldTypes = (rule: ObjectValue): Entry[] =>
      writesOf(rule, 'type').filter(({ value }) => stringOf(value) === 'webassembly/experimental');
    for (const entry of context.rules.flatMap(({ value }) => oldTypes(value))) {
      context.change(entry, "webpack 4's kind of WebAssembly module is now called `webassembly/sync`.", (edit) =>
        edit.replace(entry, 'webassembly/sync'),
      );
    }
    for (const config of builtConfigs(context)) {
      const rules = context.rulesOf(config).map(({ value }) => value);
      const hasRule = rules.some((rule) =>
        formsAt(rule, 'test').some((test) => test.kind === 'regexp' && test.value.source.includes('wasm')),
      );
      const isImported = (): boolean =>
        applicationOf(context, config).allImports.some(
          ({ resource, loaders, form }) => resource.endsWith('.wasm') && loaders.length === 0 && form !== 'url',
        );
      const isUsed =
        rules.some((rule) => oldTypes(rule).length > 0) || (context.plan.from === 4 && !hasRule && isImported());
      if (!isUsed || isSet(config, 'experiments.syncWebAssembly')) continue;
      context.change(
        moduleOf(config),
        'WebAssembly modules load as they did in webpack 4 only under `experiments.syncWebAssembly`.',
        (edit) => edit.set(config.value, 'experiments.syncWebAssembly', true),
      );
    }
  },
};
