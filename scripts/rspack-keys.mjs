// Derives the keys that Rspack reads from its own types. Rspack has no schema, and ignores what it does not know.
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);

/** The names of the types, and schemas of keys alone, for the config and for the first argument of each plugin. */
export function rspackKeys() {
  const ts = require('typescript');
  const entry = path.join(path.dirname(require.resolve('@rspack/core/package.json')), 'dist/index.d.ts');
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, strict: true, types: ['node'] });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

  const isOpen = (type) => type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive);
  const isCallable = (type) => type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  const isBuiltIn = (type) => /^(RegExp|Function|Promise|Buffer|URL)$/.test(type.symbol?.name);
  const isRecord = (type) =>
    type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) &&
    !(type.isIntersection() && type.types.some(({ flags }) => flags & ts.TypeFlags.StringLike)) &&
    ![checker.isArrayLikeType(type), isCallable(type), isBuiltIn(type)].some(Boolean);
  // What Node and other packages describe is passed on to them, and is not Rspack's to ignore.
  const isForeign = (type) =>
    type
      .getProperties()
      .some(({ declarations }) => /@types\/node|\/compiled\//.test(declarations?.[0]?.getSourceFile().fileName));

  const definitions = {};
  const names = new Map();
  const schemaOf = (types) => {
    const members = types.flatMap((type) => (type.isUnion() ? type.types : type));
    const [lists, records] = [members.filter((type) => checker.isArrayLikeType(type)), members.filter(isRecord)];
    if (members.some(isOpen) || records.some((type) => type.isClass() || type.getProperty('apply') || isForeign(type)))
      return {};
    if (lists.length + records.length === 0) return {};
    const key = [...new Set([...lists, ...records].map(({ id }) => id))].sort().join();
    if (!names.has(key)) {
      const name = `k${names.size}`;
      names.set(key, name);
      definitions[name] = {
        ...(records.length > 0 && keysOf(records)),
        ...(lists.length > 0 && { items: schemaOf(lists.map((list) => list.getNumberIndexType())) }),
      };
    }
    return { $ref: names.get(key) };
  };
  const keysOf = (records) => {
    const keys = [...new Set(records.flatMap((type) => type.getProperties().map(({ name }) => name)))].sort();
    const typesOf = (key) =>
      records.flatMap((type) => type.getProperty(key) ?? []).map((symbol) => checker.getTypeOfSymbol(symbol));
    const indexed = records.flatMap((type) => type.getStringIndexType() ?? []);
    return {
      properties: Object.fromEntries(keys.map((key) => [key, schemaOf([...typesOf(key), ...indexed])])),
      additionalProperties: indexed.length > 0 && schemaOf(indexed),
    };
  };

  const options = schemaOf([
    checker.getDeclaredTypeOfSymbol(resolved(exported.find(({ name }) => name === 'RspackOptions'))),
  ]);
  const plugins = exported
    .filter((symbol) => symbol.name.endsWith('Plugin') && resolved(symbol).flags & ts.SymbolFlags.Value)
    .map((symbol) => {
      const signatures = checker.getTypeOfSymbol(resolved(symbol)).getConstructSignatures();
      return [
        symbol.name,
        schemaOf(signatures.flatMap((each) => (each.parameters.length > 0 ? checker.getParameterType(each, 0) : []))),
      ];
    })
    .filter(([, schema]) => schema.$ref)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const types = exported.filter((symbol) => !(resolved(symbol).flags & ts.SymbolFlags.Value)).map(({ name }) => name);
  return { types: types.sort().join(' '), options: { ...options, definitions }, plugins: Object.fromEntries(plugins) };
}
