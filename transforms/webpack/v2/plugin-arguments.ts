// Signatures that changed in webpack 2. Past webpack 3 these plugins are replaced whole.
import {
  addBesidePlugin,
  calleeOf,
  code,
  copyOf,
  type Editor,
  entriesOf,
  type External,
  type Fields,
  formsAt,
  has,
  instancesIn,
  isBuiltIn,
  objectsIn,
  oncePerPlace,
  optionsOf,
  type Origin,
  type Plan,
  type Transform,
  webpackExport,
  withArguments,
} from '#kit';
import { staticKey, unwrap } from '#kit/syntax';
import { builtInCalls } from '../shared/built-ins.js';
import {
  copyOfSetting,
  extractCalls,
  extractTextPlugins,
  type Settings,
  settingsOfCommons,
  settingsOfExtract,
  settingsOfExtractText,
} from '../shared/old-arguments.js';

const stopsBefore4 = (plan: Plan): boolean => plan.from < 3 && plan.to < 4;

/** Rewrites `new Plugin(a, b, options)` to take `fields` and the keys of `options` in one object. */
export function joinArguments(edit: Editor, plugin: External, fields: Fields, options?: Origin): void {
  const node = options && unwrap(options.node);
  const properties = node?.type === 'ObjectExpression' ? node.properties : [];
  const own = objectsIn(plugin.call?.args.at(-1)).flatMap((object) => entriesOf(object));
  const isPlain =
    node?.type === 'ObjectExpression' && properties.every((each) => each.type === 'ObjectProperty' && staticKey(each));
  const joined =
    !options || isPlain
      ? { ...fields, ...(options && Object.fromEntries(own.map((entry) => [entry.key, copyOf(entry)]))) }
      : code`Object.assign(${fields}, ${copyOf(options)})`;
  edit.replace(plugin, withArguments(plugin, joined));
}

const fieldsOf = (settings: Settings): Fields =>
  Object.fromEntries([...settings].map(([key, setting]) => [key, copyOfSetting(setting)]));

const isPositional = ({ call }: External): boolean => (call?.args.length ?? 0) > 1;

export const uglifyDefaults: Transform = {
  id: 'w1-uglify-defaults',
  description: 'Keeps the source maps and minified CSS that `UglifyJsPlugin` gave by default.',
  versions: 'webpack 1 → 2, 3',
  stage: 'legacy',
  applies: (plan) => plan.from === 1 && plan.to < 4,
  run(context) {
    for (const config of context.configs) {
      const hasMaps = formsAt(config.value, 'devtool').some(
        (form) => form.kind !== 'primitive' || /source-?map/.test(String(form.value)),
      );
      const hasCss =
        context.uses('css-loader').length > 0 && instancesIn(config, isBuiltIn(/^LoaderOptionsPlugin$/)).length === 0;
      for (const { value: plugin } of instancesIn(config, isBuiltIn(/^UglifyJsPlugin$/))) {
        const [options] = optionsOf(plugin);
        if (hasMaps && !(options ? has(options, 'sourceMap') : plugin.call?.args.length)) {
          context.change(plugin, '`UglifyJsPlugin` now needs `sourceMap: true` to keep source maps.', (edit) =>
            options
              ? edit.set(options, 'sourceMap', true)
              : edit.replace(plugin, withArguments(plugin, { sourceMap: true })),
          );
        }
        if (!hasCss) continue;
        context.change(
          plugin,
          'Added `LoaderOptionsPlugin`: `UglifyJsPlugin` no longer makes loaders minify.',
          (edit) =>
            addBesidePlugin(
              context,
              edit,
              plugin,
              code`new ${webpackExport(edit, 'LoaderOptionsPlugin')}(${{ minimize: true }})`,
            ),
        );
      }
    }
  },
};

export const commonsArguments: Transform = {
  id: 'w1-commons-args',
  description: "Turns `CommonsChunkPlugin`'s positional arguments into options.",
  versions: 'webpack 1 → 2, 3',
  stage: 'legacy',
  applies: (plan) => plan.from === 1 && plan.to < 4,
  run(context) {
    for (const plugin of builtInCalls(context, /^CommonsChunkPlugin$/)) {
      if (optionsOf(plugin).length > 0 || !plugin.call?.args.length) continue;
      context.change(plugin, '`CommonsChunkPlugin` takes an options object now.', (edit) =>
        joinArguments(edit, plugin, fieldsOf(settingsOfCommons(plugin, 1))),
      );
    }
  },
};

export const extractTextNew: Transform = {
  id: 'w1-etp-new',
  description: "Turns `ExtractTextPlugin`'s positional arguments into options.",
  versions: 'webpack 1 → 2, 3',
  stage: 'legacy',
  applies: stopsBefore4,
  run(context) {
    for (const plugin of oncePerPlace(extractTextPlugins(context)).filter(isPositional)) {
      context.change(plugin, '`ExtractTextPlugin` takes one argument now.', (edit) =>
        joinArguments(edit, plugin, fieldsOf(settingsOfExtractText(plugin))),
      );
    }
  },
};

export const extractTextExtract: Transform = {
  id: 'w1-etp-extract',
  description: 'Gives `ExtractTextPlugin.extract` its `fallback` and `use` by name.',
  versions: 'webpack 1 → 2, 3',
  stage: 'legacy',
  applies: stopsBefore4,
  run(context) {
    for (const call of oncePerPlace(extractCalls(context))) {
      const [options] = optionsOf(call);
      if (!isPositional(call) && !(options && has(options, 'fallbackLoader'))) continue;
      context.change(call, '`extract` takes `fallback` and `use` by name now.', (edit) =>
        edit.replace(call, code`${copyOf(calleeOf(call))}(${fieldsOf(settingsOfExtract(call))})`),
      );
    }
  },
};
