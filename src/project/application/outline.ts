import { blank } from './mask.js';
import type { Mention, Outline } from './mention.js';
import { outlineScript } from './outline-script.js';

export const SCRIPT = /\.([cm]?[jt]s|[jt]sx|es6?|coffee)$/;
export const STYLESHEET = /\.(p?css|postcss|s[ac]ss|less|styl(us)?)$/;
export const PAGE = /\.(html?|ejs|hbs|handlebars|pug|jade|njk|twig)$/;
export const COMPONENT = /\.(vue|svelte)$/;

export const isReadable = (file: string): boolean =>
  [SCRIPT, STYLESHEET, PAGE, COMPONENT].some((pattern) => pattern.test(file));

export function outlineOf(file: string, text: string): Outline {
  if (SCRIPT.test(file)) return outlineScript(text);
  if (STYLESHEET.test(file)) return { mentions: stylesheetMentions(text), oddities: [] };
  const page = blank(text, /<!--[^]*?-->/g);
  if (!COMPONENT.test(file)) return { mentions: pageMentions(page), oddities: [] };
  const script = outlineScript(blocksOf(page, 'script'));
  const template = blank(page, /(?<=<(script|style)\b[^>]*>)[^]*?<\/\1>/g);
  script.mentions.push(...stylesheetMentions(blocksOf(page, 'style')), ...pageMentions(template));
  return script;
}

/** The contents of the blocks with this tag, at their offsets, and blanks for the rest. */
export function blocksOf(text: string, tag: 'script' | 'style'): string {
  let kept = '';
  for (const { 1: open = '', 2: body = '', index } of text.matchAll(
    new RegExp(`(<${tag}\\b[^>]*>)([^]*?)</${tag}>`, 'g'),
  )) {
    kept += blank(text.slice(kept.length, index + open.length), /[^]+/) + body;
  }
  return kept;
}

const NOT_A_FILE = /^(#|[a-z][\w+.-]*:|\/\/|$)/i;

function stylesheetMentions(source: string): Mention[] {
  const text = blank(source, /\/\*[^]*?\*\/|(?<=^|\s)\/\/.*/g);
  const mentions: Mention[] = [];
  const imports =
    /@(?:import|use|forward|require)\s+(?:\([\w, ]+\)\s*)?([^;\n]+)|\b(?:composes|@value)[^;\n]*?\sfrom\s+([^;\n]+)/g;
  for (const { 1: list, 2: single = '', index: offset } of text.matchAll(imports)) {
    const quoted = [...(list ?? single).replace(/\swith\s*\(.*/, '').matchAll(/['"]([^'"]+)['"]/g)];
    const requests = quoted.length > 0 ? quoted.map((match) => match[1]) : [list?.replace(/^url\(|\).*/g, '').trim()];
    for (const request of requests) if (request) mentions.push({ request, offset, form: 'stylesheet' });
  }
  for (const match of text.matchAll(/(?<!@import\s+|[\w-])url\(\s*(?:"([^"\n]*)"|'([^'\n]*)'|([^'"\s)]*))\s*\)/gi)) {
    mentions.push({ request: match[1] ?? match[2] ?? match[3] ?? '', offset: match.index, form: 'url' });
  }
  return mentions.filter(({ request }) => !NOT_A_FILE.test(request));
}

function pageMentions(text: string): Mention[] {
  const mentions: Mention[] = [];
  for (const tag of text.matchAll(/<([a-z][\w-]*)\s[^<>]*/gi)) {
    const name = (tag[1] ?? '').toLowerCase();
    if (['a', 'base', 'area', 'iframe'].includes(name)) continue;
    for (const match of tag[0].matchAll(/\s(src|srcset|href|xlink:href|poster|data|data-src)=["']?([^"'\s>]+)/gi)) {
      const [, key = '', request = ''] = match;
      if (NOT_A_FILE.test(request) || /[{$%]/.test(request[0] ?? '')) continue;
      mentions.push({
        request,
        offset: tag.index + match.index + 1,
        form: 'url',
        attribute: `${name}:${key.toLowerCase()}`,
      });
    }
  }
  for (const match of text.matchAll(/\brequire\(\s*(['"])([^'"\n]+)\1\s*\)(\.default\b)?/g)) {
    mentions.push({ request: match[2] ?? '', offset: match.index, form: match[3] ? 'require-default' : 'require' });
  }
  return mentions;
}
