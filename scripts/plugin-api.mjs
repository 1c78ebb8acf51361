// Derives which hooks and members of webpack's objects a plugin or loader loses: in webpack 5, and then in Rspack.
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
const fileIn = (name, inner) => path.join(path.dirname(require.resolve(`${name}/package.json`)), inner);

/** The types that describe each object. A plugin may meet any kind of module. */
const TYPES = {
  compiler: ['Compiler'],
  compilation: ['Compilation'],
  factory: ['NormalModuleFactory'],
  chunk: ['Chunk'],
  module: ['Module', 'NormalModule', 'ExternalModule'],
  loader: ['LoaderContext'],
};

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, each]) => [key, change(each, key)]));

/** For each object, its members and its hooks, the latter as `hooks.name`. */
function declaredIn(entry) {
  const ts = require('typescript');
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, strict: true, types: ['node'] });
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(entry);
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(source));
  const classes = source.statements.filter(ts.isClassDeclaration).map(({ name }) => checker.getSymbolAtLocation(name));
  const membersOf = (name) => {
    const symbol = [...classes, ...exported].find((each) => each.name === name);
    if (!symbol) throw new Error(`${entry} declares no ${name}.`);
    const type = checker.getDeclaredTypeOfSymbol(
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    );
    const hooks = type.getProperty('hooks');
    const inner = hooks ? checker.getTypeOfSymbol(hooks).getProperties() : [];
    return [...type.getProperties().map((each) => each.name), ...inner.map((each) => `hooks.${each.name}`)];
  };
  return mapValues(TYPES, (names) => names.flatMap(membersOf));
}

/** The same from real objects, for webpack 4, which has no types, and for what webpack 5 keeps though its types do not. */
function presentIn(name) {
  const compiler = require(name)({});
  const NormalModule = require(`${name}/lib/NormalModule.js`);
  const params = compiler.newCompilationParams();
  const objects = {
    compiler,
    compilation: compiler.newCompilation(params),
    factory: params.normalModuleFactory,
    chunk: new (require(`${name}/lib/Chunk.js`))(),
    module: new NormalModule({ type: 'javascript/auto', resource: '/a.js' }),
  };
  const keysOf = (object) =>
    object && object !== Object.prototype
      ? [...Object.getOwnPropertyNames(object), ...keysOf(Object.getPrototypeOf(object))]
      : [];
  // What is gone is often a getter that throws.
  const works = (object) => (key) => {
    const owners = (each) => (each ? [each, ...owners(Object.getPrototypeOf(each))] : []);
    const { get } = owners(object)
      .map((each) => Object.getOwnPropertyDescriptor(each, key))
      .find(Boolean);
    return !/^[^{]*\{\s*throw\b/.test(String(get));
  };
  return mapValues(objects, (object) => [
    ...keysOf(object).filter(works(object)),
    ...Object.keys(object.hooks ?? {})
      .filter(works(object.hooks))
      .map((hook) => `hooks.${hook}`),
  ]);
}

const lost = (before, ...afters) =>
  mapValues(before, (names, kind) =>
    [...new Set(names)]
      .filter((name) => /^[a-z]/.test(name) && !afters.some((after) => after[kind]?.includes(name)))
      .sort()
      .join(' '),
  );

export function lostMembers() {
  const webpack = declaredIn(fileIn('webpack', 'types.d.ts'));
  return {
    webpack: lost(presentIn('webpack4'), webpack, presentIn('webpack')),
    rspack: lost(webpack, declaredIn(fileIn('@rspack/core', 'dist/index.d.ts'))),
  };
}
