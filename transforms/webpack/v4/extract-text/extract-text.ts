import {
  and,
  any,
  argumentsOf,
  asWritten,
  branchesOf,
  calleeOf,
  type Code,
  code,
  type Context,
  copyOf,
  type Entry,
  existenceOf,
  expressionOf,
  type External,
  type Fields,
  findExpression,
  formsAt,
  formsOf,
  instancesIn,
  type MigrationEditor,
  NEVER,
  type NewValue,
  oncePerPlace,
  type Origin,
  reaching,
  refuse,
  removePlugin,
  textWithHoles,
  type Transform,
  truthiness,
  withComments,
  writesAt,
  writtenUseItems,
} from '#kit';
import {
  ancestorsOf,
  asTest,
  CERTAIN,
  type Condition,
  conditionAt,
  contains,
  declarationOf,
  itemsIn,
  mentionsOf,
  parentOf,
  testsOf,
  unwrap,
} from '#kit/syntax';
import {
  copyOfSetting,
  EXTRACT_TEXT,
  extractCalls,
  extractTextPlugins,
  isExtractText,
  type Setting,
  type Settings,
  settingsOfExtract,
  settingsOfExtractText,
} from '../../shared/old-arguments.js';
import { filenameOf, OLD_HASH, withCurrentHash } from './filename.js';
import { joinInstances, keepOneFile } from './files.js';

const PACKAGE = 'mini-css-extract-plugin';

function pluginName(edit: MigrationEditor): Code {
  edit.needs(PACKAGE);
  edit.releases(EXTRACT_TEXT);
  return edit.importOf(PACKAGE, { name: 'MiniCssExtractPlugin' });
}

export const extractText: Transform = {
  id: 'w3-extract-text',
  description: 'Replaces extract-text-webpack-plugin with mini-css-extract-plugin.',
  versions: 'webpack 3 → 4',
  stage: 'legacy',
  applies: reaching(4),
  run(context) {
    const plugins = oncePerPlace(extractTextPlugins(context));
    const calls = oncePerPlace(extractCalls(context));
    const [at] = [...plugins, ...calls];
    if (!at) return;
    // The loaders are of no use without the plugin, nor the plugin without them, so this is one change.
    const apply = (edit: MigrationEditor): void => {
      const joined = joinInstances(context, edit);
      const filenames = joined.size > 0 ? joined : keepOneFile(context, edit);
      for (const plugin of plugins) {
        const filename = filenames.get(plugin.origin?.node);
        if (filename === null) removePlugin(context, edit, plugin);
        else replaceInstance(context, edit, plugin, filename);
      }
      for (const call of calls) replaceExtract(context, edit, call);
    };
    context.change(at, 'Replaced extract-text-webpack-plugin with mini-css-extract-plugin.', apply);
  },
};

function replaceInstance(context: Context, edit: MigrationEditor, plugin: External, joined?: NewValue): void {
  const settings = settingsOfExtractText(plugin);
  const fields: Fields = {};
  for (const [key, setting] of settings) {
    if (key === 'filename') fields.filename = joined ?? filenameOf(context, setting);
    else if (key === 'ignoreOrder') fields.ignoreOrder = copyOfSetting(setting);
    // `publicPath` was never read from here.
    else if (!/^(id|allChunks|disable|publicPath)$/.test(key))
      refuse(setting.at, `The option \`${key}\` is not known.`);
  }
  if (argumentsOf(plugin)[0]?.node.type !== 'ObjectExpression')
    return edit.replace(plugin, code`new ${pluginName(edit)}(${fields})`);
  edit.replace(calleeOf(plugin), pluginName(edit));
  for (const [key, { entry }] of settings) {
    if (entry && !(key in fields)) edit.remove(entry, { comments: 'drop' });
    else if (entry && key === 'filename' && (joined || settings.get(key)?.value.kind === 'function'))
      edit.replaceEntry(entry, { filename: fields.filename });
  }
}

function replaceExtract(context: Context, edit: MigrationEditor, call: External): void {
  const at = expressionOf(call);
  const [parent] = ancestorsOf(at);
  if (parent?.type === 'BinaryExpression' || parent?.type === 'TemplateLiteral')
    refuse(at, 'The result of `extract()` is joined to other text.');
  const settings = settingsOfExtract(call);
  const [use, fallback, publicPath] = ['use', 'fallback', 'publicPath'].map((key) => settings.get(key));
  for (const [key, setting] of settings) {
    if (!/^(use|fallback|publicPath|allChunks|disable|id|omit|remove|filename)$/.test(key))
      refuse(setting.at, `The option \`${key}\` is not known.`);
  }
  if (!use) return refuse(at, '`extract()` is given no loaders.');
  const name = code`${pluginName(edit)}.loader`;
  const options = publicPath && (variableWith(publicPath, at, settings) ?? { publicPath: copyOfSetting(publicPath) });
  const loader = options ? { loader: name, options } : name;
  const disabled = disabledAt(context, call);
  const spare = fallback ? loadersIn(fallback) : [];
  const isSingle =
    spare.length === 1 && formsOf(fallback?.value).every(({ kind }) => kind === 'primitive' || kind === 'object');
  const first = !disabled
    ? [loader]
    : disabled === CERTAIN
      ? spare
      : [isSingle ? disabled(spare[0], loader) : code`...${disabled(spare, [loader])}`];
  const [next, ...others] = withCssLoader(context, edit, call, loadersIn(use));
  const noted = disabled && fallback?.entry ? first.map((item) => withComments(item, fallback.entry as Entry)) : first;
  const list = [...noted, use.entry ? withComments(next, use.entry) : next, ...others];
  if (parent?.type !== 'ArrayExpression') edit.replace(at, list);
  else {
    for (const item of list.slice(0, -1)) edit.insertBeside(at, 'before', item);
    edit.replace(at, list.at(-1));
  }
  for (const { property } of context.uses(EXTRACT_TEXT).filter((item) => item.loader.origin?.node === at.node))
    if (property.key !== 'use') edit.rename(property, 'use');
  if (fallback && !disabled) edit.releases('style-loader');
}

/** A variable that adds just this setting to the call's options. It keeps the setting's condition, if there is one. */
function variableWith(setting: Setting, call: Origin, settings: Settings): Code | undefined {
  const declarator = ancestorsOf(setting.at).find(({ type }) => type === 'VariableDeclarator');
  if (declarator?.type !== 'VariableDeclarator' || declarator.id.type !== 'Identifier') return undefined;
  const { name } = declarator.id;
  const [node] = mentionsOf(name, call);
  const held = [...settings.values()].filter(({ at }) => at.file === call.file && contains(declarator, at.node));
  const isAlone = held.length === 1 && held[0] === setting && setting.entry !== undefined;
  const use = node && { file: call.file, node };
  const parent = use && parentOf(use);
  const isMerged =
    parent?.type === 'SpreadElement' ||
    (parent?.type === 'CallExpression' && call.file.slice(parent.callee) === 'Object.assign');
  return use && isAlone && isMerged && declarationOf(name, use)?.node === declarator ? copyOf(use) : undefined;
}

function loadersIn({ at, value }: Setting): NewValue[] {
  const node = unwrap(at.node);
  if (node.type === 'StringLiteral')
    return node.value.includes('!') ? node.value.split('!').filter(Boolean) : [copyOf(at)];
  const isChain = formsOf(value).some((form) => textWithHoles(form)?.includes('!'));
  return isChain ? [code`...${copyOf(at)}.split('!')`] : itemsIn(at, value);
}

/** The old plugin took any text, and the new one only what css-loader gives. */
function withCssLoader(context: Context, edit: MigrationEditor, call: External, loaders: NewValue[]): NewValue[] {
  const items = context
    .uses()
    .filter(({ extracted }) => extracted?.role === 'use' && extracted.call.origin?.node === call.origin?.node);
  const [first] = items;
  if (
    !first ||
    items.some(({ name }) => !name?.package || /^(css|typings-for-css-modules|happypack|fast-css)/.test(name.package))
  )
    return loaders;
  const isStyle =
    items.some(({ name }) => /^(sass|less|stylus|postcss)-loader$/.test(name?.package ?? '')) ||
    formsAt(first.rule.value, 'test').some((form) => form.kind === 'regexp' && /css/.test(form.value.source));
  if (!isStyle || first.name?.package !== 'raw-loader')
    refuse(call.origin, 'It extracts something other than CSS, which mini-css-extract-plugin cannot.');
  edit.needs('css-loader');
  edit.releases('raw-loader');
  return [{ loader: 'css-loader', options: { url: false, import: false } }, ...loaders.slice(1)];
}

/** When the plugin behind an `extract()` call is disabled. Undefined if it never is. */
function disabledAt(context: Context, call: External): Condition | undefined {
  const at = expressionOf(call);
  const occasions = context.configs.flatMap((config) => {
    const [item] = context
      .rulesOf(config)
      .flatMap(writtenUseItems)
      .filter(({ extracted }) => extracted?.call.origin?.node === at.node);
    if (!item) return [];
    const owner = item.extracted?.call.call?.callee.owner;
    const switches = instancesIn(
      config,
      (value) => isExtractText(value) && (!owner || value.identity === owner.identity),
    ).flatMap(({ value, when }) => {
      const disable = settingsOfExtractText(value).get('disable');
      return disable ? [{ ...disable, when }] : [];
    });
    const tests = [...switches.map((each) => asTest(each.at, each.value)), ...testsOf(context, config)];
    const wanted = any(switches.map(({ value, when }) => and(when, asWritten(truthiness(value)))));
    return [
      {
        tests,
        via: item.rule.value.via,
        given: and(branchesOf(config), and(existenceOf(item.rule), asWritten(item.when))),
        wanted,
      },
    ];
  });
  if (occasions.every(({ given, wanted }) => and(given, wanted) === NEVER)) return undefined;
  return (
    conditionAt(at, occasions) ?? refuse(at, 'The condition in `disable` cannot be written where the loaders are.')
  );
}

export const extractTextHash: Transform = {
  id: 'w3-extract-text-hash',
  description: 'Shortens `[md5:contenthash:hex:8]` to `[contenthash:8]` in the names of stylesheets.',
  versions: 'webpack 3 → 4',
  applies: reaching(4),
  run({ calls, change }) {
    const options = [...calls(PACKAGE), ...calls(EXTRACT_TEXT, '')].map(({ call }) => call?.args[0]);
    for (const entry of options.flatMap((each) =>
      ['filename', 'chunkFilename'].flatMap((key) => writesAt(each, key)),
    )) {
      for (const at of [findExpression(entry), ...formsOf(entry.value).map(({ origin }) => origin)]) {
        if (!at || !OLD_HASH.test(at.file.slice(at.node))) continue;
        change(at, 'A content hash takes only a length now.', (edit) => withCurrentHash(edit, at));
        break;
      }
    }
  },
};
