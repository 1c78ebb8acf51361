// With no `types` list, TypeScript reads every package in node_modules/@types, those that new tools bring included.
import path from 'node:path';
import {
  constantOf,
  type Context,
  DEV_SERVER,
  entriesOf,
  type Entry,
  has,
  objectsIn,
  optionOf,
  stringOf,
  stringsOf,
  type Transform,
} from '#kit';
import {
  compilerOptionsOf,
  declaredNames,
  evaluateJson,
  installedFolderOf,
  isInside,
  listFolder,
  managerOf,
  manifestsOf,
  openLock,
  relativePath,
} from '#kit/project';

/** The oldest TypeScript that parses the type packages of webpack 5, and those of its dev server. */
const [FOR_WEBPACK, FOR_DEV_SERVER] = ['4.2', '5.0'];
/** Without an import, only these declare anything that an application commonly counts on. */
const AMBIENT = ['node', 'webpack-env'];

export const strayTypes: Transform = {
  id: 'typescript-stray-types',
  description: 'Keep an old TypeScript from reading the type packages that the new tools bring',
  versions: 'webpack 4 → 5',
  packages: ['typescript'],
  run(context) {
    if (!context.plan.evidence.strayTypes && !isExpected(context)) return;
    const named = optionOf(context.uses('ts-loader'), 'configFile').flatMap(({ value }) => stringOf(value) ?? []);
    for (const name of new Set(named.length > 0 ? named : ['tsconfig.json'])) {
      listTypes(context, path.resolve(context.project.root, name));
      excludeConfigs(context, path.resolve(context.project.root, name));
    }
  },
};

function isExpected(context: Context): boolean {
  const { plan } = context;
  const isOlder = (version: string): boolean => plan.has('typescript') && !plan.reaches('typescript', version);
  const isChecked =
    context.calls('fork-ts-checker-webpack-plugin').length > 0 ||
    [...context.uses('ts-loader'), ...context.uses('awesome-typescript-loader')].some(
      (item) => !optionOf(item, 'transpileOnly').some(({ value }) => constantOf(value) === true),
    );
  const bringsServer = plan.has(DEV_SERVER) && plan.passes(DEV_SERVER, 4);
  return (
    isChecked && ((plan.from < 5 && plan.to === 5 && isOlder(FOR_WEBPACK)) || (bringsServer && isOlder(FOR_DEV_SERVER)))
  );
}

function listTypes(context: Context, name: string): void {
  const { plan, project } = context;
  const file = project.workspace.read(name);
  const options = compilerOptionsOf(name);
  if (!file || !options) return;
  const [root] = objectsIn(evaluateJson(file));
  const [listed] = objectsIn(root && entriesOf(root, 'compilerOptions')[0]?.value).flatMap((each) =>
    entriesOf(each, 'types'),
  );
  if (listed && plan.evidence.strayTypes) unlistEmpty(context, listed);
  if (!root || listed || options.written.types) return;

  const at = entriesOf(root, 'compilerOptions')[0] ?? root;
  const fact = `TypeScript ${plan.after('typescript')} cannot read the packages that the new tools put in node_modules/@types`;
  const roots = [options.written.typeRoots ?? []].flat().map(String);
  if (roots.length > 0 && !roots.some((each) => each.includes('@types'))) return;
  if (options.incomplete || roots.length > 1)
    return context.manual(at, `${fact}.`, 'List the type packages that the project uses under `types`.');

  const declared = manifestsOf(project)
    .flatMap(declaredNames)
    .flatMap((each) => /^@types\/(.*)/.exec(each)?.[1] ?? []);
  const inherited = AMBIENT.filter((each) => !declared.includes(each) && plan.current(`@types/${each}`, true));
  // Those of the tools themselves move with them.
  const types = [...new Set([...declared, ...inherited])]
    .filter((each) => !/^webpack(-dev-.*)?$/.test(each) && !isEmpty(context, each))
    .sort();
  context.change(at, `${fact}, so \`types\` lists the project's own.`, (edit) => {
    edit.set(root, ['compilerOptions', 'types'], types);
    for (const each of inherited) edit.needs(`@types/${each}`);
  });
}

/** A package that has come to bring its own types leaves an empty one behind, which is an error in `types`. */
function isEmpty({ project, plan }: Context, name: string): boolean {
  const full = `@types/${name}`;
  const folder = installedFolderOf(project.root, full);
  if (folder) return !listFolder(folder).some((entry) => entry.name.endsWith('.d.ts'));
  const range = plan.current(full)?.declaration?.range;
  return openLock(managerOf(project.root).lockFile)?.direct('', full, range)?.dependencies[name] === '*';
}

function unlistEmpty(context: Context, { value }: Entry): void {
  for (const item of value.kind === 'array' ? value.items : []) {
    const name = stringOf(item.value);
    if (name !== undefined && isEmpty(context, name))
      context.change(item, `Took \`${name}\` out of \`types\`: its package is empty.`, (edit) => edit.remove(item));
  }
}

/** With no `include`, the compiler takes every file below its settings. The configs lead it to the tools' own types. */
function excludeConfigs(context: Context, name: string): void {
  const file = context.project.workspace.read(name);
  const { allowJs, outDir } = compilerOptionsOf(name)?.written ?? {};
  const [root] = file ? objectsIn(evaluateJson(file)) : [];
  if (!root || ['include', 'files', 'extends'].some((key) => has(root, key))) return;
  const folder = path.dirname(name);
  const listed = has(root, 'exclude') ? stringsOf(entriesOf(root, 'exclude')[0]?.value) : undefined;
  const configs = context.evaluations
    .flatMap(({ files }) => files.flatMap((each) => (each.text.includes('webpack') ? each.path : [])))
    .filter((each) => isInside(folder, each) && (allowJs ? /\.[jt]s$/ : /\.ts$/).test(each))
    .map((each) => relativePath(folder, each))
    .filter(
      (each) => !listed?.some((pattern) => pattern.includes('*') || each.startsWith(pattern.replace(/^\.\//, ''))),
    );
  if (configs.length === 0) return;
  // A list takes the place of the default one.
  const defaults = [
    'node_modules',
    ...(typeof outDir === 'string' ? [path.posix.normalize(outDir).replace(/\/$/, '')] : []),
  ];
  const message = `TypeScript ${context.plan.after('typescript')} cannot read webpack's own types, so \`exclude\` keeps the configs from it.`;
  context.change(entriesOf(root, 'exclude')[0] ?? root, message, (edit) => {
    const all = [...new Set(configs)].sort();
    if (listed) for (const each of all) edit.append(root, 'exclude', each);
    else edit.set(root, 'exclude', [...defaults, ...all]);
  });
}
