import { maskScript } from './mask.js';
import type { ImportForm, Mention, Outline } from './mention.js';

const WORTH_READING = /require|import|export|__(dir|file)name/;
const STATEMENT = /(?<![\w$.])(import|export)\b\s*(?:([\w$\s,*]{0,200}?(?:\{[\w$\s,]*\}\s*)?)\bfrom\s*)?(['"]_*['"])/g;
const CALL = /(?<![\w$.])(require|import|System\s*\.\s*import|require\s*\.\s*context)\s*\(\s*/g;
const LITERAL = /(['"`])_*(?:\1|\$\{)/y;
const AMD_LIST = /(?<![\w$.])(?:define|require|require\.ensure)\s*\(\s*(?:['"]_*['"]\s*,\s*)?\[[\s,'"_]*\]/g;
const NEARBY = 200;

export function outlineScript(text: string): Outline {
  const outline: Outline = { mentions: [], oddities: [] };
  if (!WORTH_READING.test(text) && !text.includes('define(')) return outline;
  const code = maskScript(text);
  let hasImport = false;
  for (const { 0: whole, 1: keyword, 2: clause, 3: quoted = '', index } of code.matchAll(STATEMENT)) {
    if (/^type(of)?\s+(?!,|$)/.test(clause ?? '')) continue;
    hasImport ||= keyword === 'import';
    const offset = index + whole.length - quoted.length;
    const request = text.slice(offset + 1, offset + quoted.length - 1);
    outline.mentions.push(...formsOfClause(clause).map((form) => ({ request, offset, ...form })));
  }
  for (const match of code.matchAll(CALL)) readCall(text, code, match, outline);
  for (const list of code.matchAll(AMD_LIST)) {
    const start = list[0].indexOf('[');
    for (const item of list[0].slice(start).matchAll(/['"]_+['"]/g)) {
      const offset = list.index + start + item.index;
      const request = text.slice(offset + 1, offset + item[0].length - 1);
      if (!/^(require|exports|module)$/.test(request)) outline.mentions.push({ request, offset, form: 'require' });
    }
  }
  const mixed = hasImport ? code.search(/(?<![\w$.])module\.exports\s*=(?!=)/) : -1;
  if (mixed >= 0) outline.oddities.push({ kind: 'mixed-exports', offset: mixed });
  for (const kind of ['__dirname', '__filename'] as const) {
    if (code.includes(kind)) outline.oddities.push({ kind, offset: code.indexOf(kind) });
  }
  return outline;
}

function formsOfClause(clause: string | undefined): Pick<Mention, 'form' | 'names'>[] {
  if (clause === undefined) return [{ form: 'bare' }];
  const listed = /\{([^]*)\}/.exec(clause)?.[1]?.split(',') ?? [];
  const names = listed.flatMap((item) => /[\w$]+/.exec(item)?.[0] ?? []);
  const others = names.filter((name) => name !== 'default' && name !== 'type');
  const forms: Pick<Mention, 'form' | 'names'>[] = [];
  if (/^[\w$]/.test(clause) || names.includes('default')) forms.push({ form: 'default' });
  if (clause.includes('*')) forms.push({ form: 'namespace' });
  if (others.length > 0) forms.push({ form: 'named', names: others });
  return forms.length > 0 ? forms : [{ form: 'bare' }];
}

function readCall(text: string, code: string, match: RegExpExecArray, { mentions, oddities }: Outline): void {
  const callee = (match[1] ?? '').replace(/\s/g, '');
  const offset = match.index + match[0].length;
  if (callee === 'System.import') oddities.push({ kind: callee, offset: match.index });
  LITERAL.lastIndex = offset;
  const literal = LITERAL.exec(code)?.[0];
  if (literal === undefined) {
    const isComputed = callee === 'require' && /^[\w$.]+\s*\)(?!\s*\{)/.test(code.slice(offset, offset + NEARBY));
    if (isComputed) oddities.push({ kind: 'computed-require', offset: match.index });
    return;
  }
  const isOpen = literal.endsWith('${');
  const request = text.slice(offset + 1, offset + literal.length - (isOpen ? 2 : 1));
  const close = closingParenthesis(code, offset);
  const rest = text.slice(offset + literal.length, close);
  if (callee === 'require.context') {
    // What the context returns is used elsewhere in the file.
    const form = /\)\s*\.default\b/.test(code) ? 'require-default' : 'require';
    const pattern = patternOf(/,\s*\/(.+)\/(i?)\w*\s*(?:,|$)/.exec(rest));
    mentions.push({ request, offset, form, context: { pattern, recursive: !/^\s*,\s*false/.test(rest) } });
    return;
  }
  const form = callee === 'require' ? formOfRequire(code, match.index, close + 1) : 'dynamic';
  if (!isOpen && !/^\s*\+/.test(rest)) {
    mentions.push({ request, offset, form });
  } else if (request.includes('/')) {
    const cut = request.lastIndexOf('/');
    const suffix = /[}'"]([^}'"`]*)['"`]\s*$/.exec(rest)?.[1] ?? '';
    const pattern = new RegExp(`^\\.${escaped(request.slice(cut))}.*${escaped(suffix)}$`);
    mentions.push({ request: request.slice(0, cut), offset, form, context: { pattern, recursive: true } });
  }
}

const escaped = (text: string): string => text.replace(/[^\w]/g, '\\$&');

function patternOf(literal: RegExpExecArray | null): RegExp {
  try {
    return new RegExp(literal?.[1] ?? '', literal?.[2]);
  } catch {
    return /(?:)/;
  }
}

function closingParenthesis(code: string, from: number): number {
  const limit = Math.min(code.length, from + 5 * NEARBY);
  for (let at = from, depth = 1; at < limit; at += 1) {
    if (code[at] === '(') depth += 1;
    if (code[at] === ')' && --depth === 0) return at;
  }
  return limit;
}

function formOfRequire(code: string, start: number, end: number): ImportForm {
  const before = code.slice(Math.max(0, start - NEARBY), start);
  const after = code.slice(end, end + NEARBY);
  if (/^\s*\??\.default\s*(\|\||\?\?)/.test(after)) return 'require-either';
  if (/^\s*\??\.default\b/.test(after) || /\{\s*default\s*:[^}]*\}\s*=\s*$/.test(before)) return 'require-default';
  if (/^\s*[.[(]/.test(after.split('\n', 1)[0] ?? '')) return 'require';
  const variable = /(?<![\w$.])([\w$]+)\s*=\s*$/.exec(before)?.[1];
  if (variable === undefined) return /(^|[;}]|\)\s*\{|[\w)'"]\s*\n)\s*$/.test(before) ? 'bare' : 'require';
  const name = escaped(variable);
  if (!code.includes('.default') || !new RegExp(`(?<![\\w$.])${name}\\??\\.default\\b`).test(code)) return 'require';
  const copes = new RegExp(`${name}\\??\\.(default\\s*(\\|\\||\\?)|__esModule)|\\.default\\s*:\\s*${name}\\b`);
  return copes.test(code) ? 'require-either' : 'require-default';
}
