// Generates programs over a few variables of fixed types. Each top-level statement is on a line of its own.
import type { Random } from '../support/random.js';

export function generateProgram({ pick, oneOf, some, below }: Random, usesVendor: boolean): string {
  let names = 0;
  const leaf = (depth: number, simple: () => string, ...others: (() => string)[]) =>
    depth <= 0 ? simple() : oneOf(simple, simple, ...others);
  const key = () => pick('k', 'm', 'q');
  const [S, N, A, O] = [
    ['s0', 's1'],
    ['n0', 'n1'],
    ['a0', 'a1', 'a2'],
    ['o0', 'o1', 'o2'],
  ].map((all) => () => pick(...all));

  const test = (d = 2): string =>
    leaf(
      d,
      () =>
        pick('process.env.A', 'process.env.B', 'process.env.C', "process.env.A === 'one'", "process.env.A !== 'two'"),
      () => `!(${test(d - 1)})`,
      () => `(${test(d - 1)} ${pick('&&', '||')} ${test(d - 1)})`,
      () => `${number(d - 1)} ${pick('<', '>=', '===', '!=')} ${number(d - 1)}`,
      () => `${string(d - 1)} === ${string(d - 1)}`,
      () => `${array(d - 1)}.includes(${string(d - 1)})`,
      () => `${array(d - 1)}.${pick('some', 'every')}((x, i) => x === ${string(d - 1)} || i > 1)`,
      () => `('${key()}' in ${object(d - 1)})`,
      () => `${O()}.${key()}`,
      () => `${A()} === ${A()}`,
      () => `set.has(${string(d - 1)})`,
      () => `/[ab]/.test(${string(d - 1)})`,
    );
  const number = (d = 2): string =>
    leaf(
      d,
      () => pick(N(), String(below(4))),
      () => `(${number(d - 1)} ${pick('+', '-', '*')} ${number(d - 1)})`,
      () => `${array(d - 1)}.length`,
      () => `${array(d - 1)}.indexOf(${string(d - 1)})`,
      () => `list.findIndex((o) => o.k === ${string(d - 1)})`,
      () => `(${test(d - 1)} ? ${number(d - 1)} : ${number(d - 1)})`,
      () => pick(`${N()}++`, 'set.size', 'count()'),
    );
  const string = (d = 2): string =>
    leaf(
      d,
      () => pick(S(), "'a'", "'b'", "'c'", "'d'"),
      () => `(${test(d - 1)} ? ${string(d - 1)} : ${string(d - 1)})`,
      () => `\`\${${string(d - 1)}}-\${${number(d - 1)}}\``,
      () => `(${array(d - 1)}[${number(d - 1)}] ${pick('??', '||')} 'z')`,
      () => `(${array(d - 1)}.at(${pick(-1, -3, 1)}) ?? 'z')`,
      () => `(${object(d - 1)}.${key()} || 'y')`,
      () => `(list[${below(3)}]?.${key()} ?? 'x')`,
      () => `${array(d - 1)}.join('')`,
      () => `${string(d - 1)}.${pick('toUpperCase()', "replace(/a/g, 'e')", 'slice(0, 2)')}`,
      () => `${array(d - 1)}.${pick('reduce', 'reduceRight')}((t, x, i) => t + x + i, '')`,
      () => `(map.get(${string(d - 1)}) ?? 'w')`,
      () => `label(${pick('', string(d - 1))})`,
      () => `new Box(${string(d - 1)}).text`,
    );
  const array = (d = 2): string =>
    leaf(
      d,
      () => pick(A(), A(), `[${some(0, 3, () => string(0))}]`),
      () => `[...${array(d - 1)}, ${string(d - 1)}]`,
      () => `[${test(d - 1)} && ${string(d - 1)}, ${string(d - 1)}].filter(Boolean)`,
      () => `(${test(d - 1)} ? ${array(d - 1)} : ${array(d - 1)})`,
      () => `${array(d - 1)}.concat(${array(d - 1)}, ${string(d - 1)})`,
      () => `${array(d - 1)}.slice(${some(0, 2, () => pick('-1', number(d - 1)))})`,
      () => `${array(d - 1)}.filter((x, i) => ${pick('i % 2', `x !== ${string(d - 1)}`, test(d - 1))})`,
      () => `${array(d - 1)}.map((x, i) => x + ${pick('i', string(d - 1))})`,
      () => `${array(d - 1)}.flatMap((x) => (${test(d - 1)} ? [x, x] : x))`,
      () => `Object.${pick('keys', 'values')}(${pick(object, array)(d - 1)})`,
      () => pick('[...set]', '[...map.keys()]', `[...new Set(${array(d - 1)})]`, 'list.map((o) => o.k)'),
      () => `rest(${string(d - 1)}, ...${array(d - 1)})`,
      () => `JSON.parse(JSON.stringify(${array(d - 1)}))`,
      () => pick(`rest(...${array(d - 1)}, 'r')`, `given(${some(0, 2, () => string(d - 1))})`),
    );
  const object = (d = 2): string =>
    leaf(
      d,
      () => pick(O(), O(), `({ ${key()}: ${string(0)} })`),
      () => `({ ${key()}: ${string(d - 1)}, ...${object(d - 1)} })`,
      () => `({ ...(${test(d - 1)} && ${object(d - 1)}), [${string(d - 1)}]: 'v' })`,
      () => `(${test(d - 1)} ? ${object(d - 1)} : ${object(d - 1)})`,
      () => `Object.assign(${object(d - 1)}, ${object(d - 1)})`,
      () => `(list.find((o) => o.k === ${string(d - 1)}) || ${O()})`,
      () => `Object.fromEntries(${array(d - 1)}.map((x) => [x, ${string(d - 1)}]))`,
      () => `JSON.parse(JSON.stringify(${object(d - 1)}))`,
      () => `Object.assign(Object.create(${object(d - 1)}), { ${key()}: ${string(0)} })`,
    );

  const change = (): string =>
    oneOf(
      () => `${S()} ${pick('=', '=', '+=', '||=')} ${string()};`,
      () => `${N()} ${pick('=', '+=')} ${number()};`,
      () => `${A()} = ${array()};`,
      () => `${O()} = ${object()};`,
      () => `${A()}.${pick('push', 'unshift')}(${pick(string(), `...${array(1)}`)});`,
      () => `${A()}.${pick('pop()', 'shift()', 'reverse()', 'sort()')};`,
      () => `${A()}.splice(${number(1)}, ${below(3)}${pick('', `, ${string(1)}`)});`,
      () => `${A()}[${below(3)}] = ${string()};`,
      () => pick(`${A()}.length = ${below(2)};`, `${A()}.push.apply(${A()}, ${array(1)});`),
      () => `${O()}.${key()} = ${string()};`,
      () => `delete ${O()}.${key()};`,
      () => `list.push(${object()});`,
      () => `[${S()}, ${S()} = 'u'] = ['t', ...${array(1)}];`,
      () => `({ ${key()}: ${S()} = 'u', ...${O()} } = ${object(1)});`,
      () => pick(`set.add(${string(1)});`, `set.delete(${string(1)});`, `map.set(${string(1)}, ${string(1)});`),
      () => `process.env.D = ${pick('false', string(1))}; ${S()} = process.env.D;`,
    );
  const lock = (): string =>
    oneOf(
      () => `Object.${pick('freeze', 'seal', 'preventExtensions')}(${O()});`,
      () => `Object.freeze(${A()});`,
      () =>
        `Object.defineProperty(${O()}, '${key()}', { ${some(1, 3, () => pick(`value: ${string(0)}`, `${pick('enumerable', 'writable', 'configurable')}: ${pick('true', 'false', test(0))}`))} });`,
    );
  const mayThrow = (): string => {
    const risky = `(${test(0)} ? ${pick(O(), A())} : ${pick('undefined', 'null', '1')})`;
    return pick(
      `${risky}.${key()} = 'w';`,
      `delete ${risky}.${key()};`,
      `[${S()} = 'u'] = ${risky};`,
      `${A()} = [...${risky}];`,
      `${A()} = Object.keys(${risky});`,
      `${S()} = ${array(1)}.reduce((t, x) => t + x);`,
    );
  };
  /** Enough versions of one value for the evaluator to join them. */
  const versions = (): string => {
    const [list, owner] = [A(), O()];
    const step = pick(
      () => `${list} = ${pick(`${list}.concat(${string(0)})`, `[${string(0)}, ...${list}]`, `${list}.slice(1)`)};`,
      () =>
        `${owner} = { ...${owner}, ${pick(`${key()}: ${string(0)}`, `l: [...(${owner}.l || []), ${string(0)}]`)} };`,
      () => `${owner}.l = (${owner}.l || []).concat(${string(0)});`,
    );
    return some(3, 6, () => `if (${test(0)}) ${step()}`).join(' ');
  };
  const block = (d: number, exits: string[]) => `{ ${some(1, 3, () => statement(d - 1, exits)).join(' ')} }`;
  const inLoop = (exits: string[]) => [...exits, 'break;', 'continue;'];
  const vendorStatement = (d: number, exits: string[]): string =>
    oneOf(
      () => `vendor.touch(${pick(A(), O(), 'list', `{ inner: [${O()}] }`)});`,
      () => `vendor.touch({ hook() ${block(d, ['return;'])} });`,
      () => `vendor.times(() => ${block(d, ['return;'])});`,
      () => `vendor.list().forEach((x) => ${block(d, ['return;'])});`,
      () => `for (const x of vendor.list()) ${block(d, inLoop(exits))}`,
      () => `for (let i = 0; i < vendor.list().length; i++) ${block(d, inLoop(exits))}`,
      () =>
        `try { ${pick('vendor.risky();', 'JSON.parse(vendor.text);', 'vendor.options.k.length;')} ${change()} } catch ${block(d, exits)}`,
      () => `${O()} = { ...${O()}, ...vendor.options };`,
      () => `${A()} = ${A()}.concat(vendor.list());`,
      () => `list[vendor.list().length % 2].k = 'hit';`,
    );
  const statement = (d: number, exits: string[]): string => {
    const name = `v${names++}`;
    return leaf(
      d,
      change,
      change,
      change,
      () => `if (${test()}) ${block(d, exits)}${pick('', ` else ${block(d, exits)}`)}`,
      () => (exits.length > 0 ? `if (${test()}) ${pick(...exits)}` : change()),
      () => `for (let i = 0; i < ${pick('2', `Math.min(3, ${number(1)})`)}; i++) ${block(d, inLoop(exits))}`,
      () =>
        `for (const ${name} of ${array(1)}.slice(0, 3)) { ${S()} = ${name} ?? 'h'; ${statement(d - 1, inLoop(exits))} }`,
      () => `for (const ${name} in ${object(1)}) ${A()}.push(${name});`,
      () => `list.forEach((o) => { if (${test(1)}) o.${key()} = ${string(1)}; });`,
      () => `a0.forEach((x, i) => { if (x === ${string(0)}) a0.splice(i, 1); });`,
      () =>
        `switch (${pick('process.env.A', string(1))}) { case 'one': case 'a': ${change()} ${pick('', 'break;')} default: ${change()} break; case 'two': ${change()} }`,
      () =>
        `try ${block(d, [...exits, "throw 'e';"])} catch (e) ${block(d, exits)}${pick('', ` finally ${block(d, exits)}`)}`,
      () => `const ${name} = () => ${block(d, ['return;'])}; ${name}(); if (${test(1)}) ${name}();`,
      () => `${name}: ${block(d, [...exits, `break ${name};`])}`,
      () => `try { ${pick('', `if (${test(0)}) `)}${lock()} ${change()} ${change()} } catch { ${S()} = 'locked'; }`,
      () => `try { ${mayThrow()} ${change()} } catch { ${S()} = 'threw'; }`,
      versions,
      ...(usesVendor ? [1, 2, 3, 4, 5].map(() => () => vendorStatement(d, exits)) : []),
    );
  };

  return [
    pick('', '', "'use strict';"),
    "const vendor = require('vendor'), set = new Set(['a']), map = new Map();",
    "let s0 = 'a', s1 = 'b', n0 = 0, n1 = 1, a0 = ['a', 'b', 'b', 'c'], a1 = [], a2 = a0;",
    "let o0 = { k: 'a' }, o1 = { m: 'b', k: 'c' }, o2 = o0; const list = [o0, { k: 'b' }];",
    "const count = ((n) => () => n++)(0), rest = (first, ...others) => others; function label(x = 'none') { return x; }",
    "function given(x, y) { x = 'x'; arguments[1] = 'y'; return [x, y ?? 'none', ...arguments]; }",
    "class Base { constructor(x) { this.x = x; } get text() { return this.x + this.end; } } class Box extends Base { end = '.'; }",
    ...some(2, 6, () => statement(2, [])),
    'module.exports = { s0, s1, n0, n1, a0, a1, a2, o0, o1, o2, list, set: [...set], map: [...map] };',
  ].join('\n');
}
