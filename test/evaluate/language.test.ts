// Corners of the language, each held against what Node gives, in sloppy and in strict mode.
import { describe, expect, test } from 'vitest';
import { toPlain } from '../../src/values/plain.js';
import { createProject } from '../support/cli.js';
import { compareRuns, evaluateText } from '../support/evaluate.js';

/** The bodies of functions whose result the evaluator must name. */
const EXACT = [
  // Inherited keys.
  'const o = Object.assign(Object.create({ a: 1, b: 2 }), { b: 3, c: 4 }), l = []; for (const k in o) l.push(k); return l;',
  'function F() { this.a = 1; } F.prototype.b = 2; const l = []; for (const k in new F()) l.push(k); return l;',
  'class C { a = 1; #p = 2; m() {} get g() { return 1; } } const l = []; for (const k in new C()) l.push(k); return l;',
  'const o = { a: 1, b: 2 }, l = []; for (const k in o) { l.push(k); if (A) delete o.b; } return l;',
  "const o = Object.defineProperty(Object.create({ a: 1 }), 'a', { value: 2 }), l = []; for (const k in o) l.push(k); return l;",
  "return ['toString' in {}, 'toString' in Object.create(null), Object.create(null) instanceof Object];",
  "return Object.create(null).hasOwnProperty('a');",
  // Frozen, sealed and closed objects.
  'const o = Object.freeze({ a: 1 }); o.a = 2; o.b = 3; return [delete o.a, o];',
  'const o = { a: 1 }; if (A) Object.freeze(o); o.a++; return [o, Object.isFrozen(o)];',
  'const o = Object.seal({ a: 1 }); o.a = 2; o.b = 3; delete o.a; return o;',
  'const o = Object.preventExtensions({ a: 1, c: 1 }); delete o.c; o.b = 3; return o;',
  'const o = Object.create(Object.freeze({ a: 1 })); o.a = 2; return [o.a, Object.keys(o)];',
  'const o = { ...Object.freeze({ a: 1 }) }; o.a = 2; return o;',
  'return Object.assign(Object.freeze({ a: 1 }), { a: 2 });',
  "const l = Object.freeze(['a']); l.push('b'); return l;",
  "const l = Object.freeze(['a']); l[0] = 'b'; l.length = 0; return l.concat('c');",
  'const o = { get a() { return 1; } }; o.a = 2; return o.a;',
  // Attributes of keys.
  "const o = Object.defineProperty({ a: 1 }, 'b', { value: 2 }); return [Object.keys(o), { ...o }, JSON.stringify(o), o.b, 'b' in o];",
  "const o = Object.defineProperty({}, 'b', { value: 2, writable: !!A }); o.b = 3; return [o.b, Object.entries(o)];",
  "const o = Object.defineProperty({ a: 1 }, 'a', { enumerable: false }); return [o.a, Object.values(o)];",
  "const o = Object.defineProperty({}, 'a', { value: 1, enumerable: true }); return [delete o.a, o];",
  "const e = {}; Object.defineProperty(e, '__esModule', { value: true }); e.a = 1; return Object.values(e);",
  "return Object.keys(new Error('a'));",
  'function f() {} f.a = 1; f.prototype.b = 1; return { ...f };',
  'class C { static a = 1; static m() {} b; } return [{ ...C }, Object.keys(new C())];',
  "const l = ['a']; l.b = 1; l['01'] = 2; return Object.keys(l);",
  'const r = /a/; r.b = 1; return r.b;',
  // `arguments`.
  'return (function (a) { arguments[0] = 2; return a; })(1);',
  'return (function (a, b) { a = 2; b = 3; return [...arguments]; })(1);',
  'return (function (a = 0) { a = 2; return arguments[0]; })(1);',
  'return (function () { return [Array.isArray(arguments), [].concat(arguments).length, typeof arguments.map]; })(1, 2);',
  'return (function () { return [].slice.call(arguments, 1); })(1, 2);',
  "return ((first, ...others) => others)(...(A ? ['a'] : []), 'b', 'c');",
  'return Object.assign(...(A ? [{}] : []), { a: 1 }, { b: 2 });',
  'return Math.max(1, ...(A ? [2] : []));',
  // Errors.
  'const o = {}; o.a.b = 1;',
  'const o = {}; delete o.a.b;',
  'const o = {}; return delete o.a?.b;',
  "const s = 'a'; s.b = 1;",
  'const {} = null;',
  'const { ...all } = undefined;',
  'const [a] = A ? [1] : undefined; return a;',
  'return [...(A ? {} : 1)];',
  'for (const a of {}) ;',
  'return Object.keys(A ? {} : null);',
  'return Object.assign(undefined, {});',
  'return Object.fromEntries(undefined);',
  'return Array.from(null);',
  "return 'a' in 'b';",
  'return {} instanceof {};',
  'return (A ? [1] : []).reduce((a, b) => a + b);',
  'return [].map(undefined);',
  'const a = 1; a = 2;',
  'const a = 1; { const b = a; const a = 2; }',
  'class C {} C();',
  'new (() => {})();',
  'return new Array(-1);',
  'const l = []; l.length = -1;',
  "(async () => { throw 'a'; })().catch(() => {}); return 1;",
  // The rest.
  'const l = [1, 1]; let i = 0; l[i++]++; return [l, i];',
  'function f() { return 1; } if (A) { function f() { return 2; } } return f();',
  'return (function () { return this === undefined; })();',
  'class B { get a() { return this.b; } static s() { return 1; } } class C extends B { b = 1; get a() { return super.a + 1; } static s() { return super.s() + 1; } } return [new C().a, C.s()];',
  "return ({ b: 'b', tag() { return this.b; } }).tag``;",
  "return [[] == false, [1] == 1, [NaN].includes(NaN), new Set([NaN, NaN]).size, ['a', 'b'].join(undefined)];",
  "return [[2, 1].sort(undefined), [1, 2, 3].splice(0, 1.5), [, 1].every((x) => x), ''.trim.call(' a ')];",
  'const i = new Set([1]).values(); return [Array.isArray(i), i.length, [].concat(i).length, [...i]];',
  "const l = ['a']; l.push = () => 1; l.push('b'); return l.length;",
];

/** These it may leave open. */
const ALLOWED = [
  'return (function (a, b) { [].shift.call(arguments); return [a, b]; })(1, 2);',
  'const i = [1].values(); return [[...i], [...i]];',
  'const s = new Set([1]); for (const a of s) if (a < 3) s.add(a + 1); return [...s];',
  "const l = Object.seal(['a']); l.push('b'); return l;",
  'undeclared; return 1;',
  "return [new Boolean(false) ? 1 : 2, typeof ({ valueOf: () => 1 } + 1), { toString: () => 'a' } == 'a', { ...'ab' }];",
  'class C { a = 1; toJSON() { return 2; } } return JSON.stringify(new C());',
  'class C { a = 1; } const c = new C(); structuredClone(c).a = 2; return c.a;',
  'return structuredClone({ f() {} });',
  "return Object.getOwnPropertyNames(['a']);",
  'const o = { __proto__: { a: 1 }, b() { return super.a; } }; return o.b();',
  'const o = {}; o.o = o; return JSON.stringify(o);',
];

const program = (body: string, mode: string) =>
  `${mode}\nconst { A } = process.env;\nlet result;\ntry { result = (() => { ${body} })(); } catch { result = 'threw'; }\nmodule.exports = { result };`;

describe.each([
  ['sloppy', ''],
  ['strict', "'use strict';"],
])('in %s mode', (_, mode) => {
  const resultsOf = (body: string) => [...new Set(compareRuns(program(body, mode)).map(({ result }) => result))];
  test.each(EXACT)('%s', (body) => expect(resultsOf(body)).toEqual(['exact']));
  test.each(ALLOWED)('%s', (body) => expect(resultsOf(body).join()).toMatch(/^(exact|vague|,)+$/));
});

const exported = (text: string, setting = {}) => toPlain(evaluateText(text, setting).configs[0].value);

test("a module's exports are listed by name, and a compiled module's order is left open", () => {
  const rules = "export const b = 'b';\nexport const a = 'a';";
  const config = (name) => `import * as all from './${name}';\nexport default { entry: Object.values(all) };`;
  expect(exported(config('all.mjs'), { files: { 'all.mjs': rules } })).toEqual({ entry: ['a', 'b'] });
  expect(exported(config('all.js'), { files: { 'all.js': rules } })).toBeTypeOf('symbol');
});

test.each([
  "fs.writeFileSync('a.json', '2'); const entry = require('./a.json');",
  "fs.unlinkSync('a.json'); const entry = fs.existsSync('a.json');",
  "const entry = fs.readFileSync('a.json', 'base64');",
  "const entry = fs.readFileSync('a.json').toString('hex');",
  "Array.prototype.last = () => 1; const entry = 'a';",
  "Object.assign(Object.prototype, { mode: 'none' }); const entry = 'a';",
])('%s is not known', (code) => {
  const { root } = createProject({ 'a.json': '1' });
  expect(exported(`const fs = require('fs');\n${code}\nmodule.exports = { entry };`, { root })).toBeTypeOf('symbol');
});
