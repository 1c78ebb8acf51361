// From the pieces of a loader string to use items with option objects.
import { code, Code, copyOf, expression, type Fields, type NewValue, type Origin, parseQuery, refuse } from '#kit';
import { parsePart, signatureOf } from '#kit/syntax';
import { addsStructure, chainedList, compact, inlineVariables, type Piece, piecesOf, split } from './loader-text.js';

export interface Link {
  loader: NewValue;
  options?: NewValue;
  /** `loader` is a whole list of them. */
  isList?: boolean;
}

/** The links, or a choice between two lists of them. */
export type Links = Link[] | { test: Origin; yes: Links; no: Links };

/** Gives a loader's full name. */
export type Naming = (request: string) => string;

const MAX_CHOICES = 3;

export function linksOf(written: Piece[], at: Origin, naming: Naming, depth = 0): Links {
  // A variable that is a whole link stays, and is rewritten where it is declared.
  const links = split(written, /!/).filter((link) => link.length > 0);
  const pieces = inlineVariables(written, at, links.length > 1 ? links.filter((link) => link.length === 1).flat() : []);
  const index = pieces.findIndex(
    (piece) =>
      typeof piece !== 'string' &&
      piece.node.type === 'ConditionalExpression' &&
      (addsStructure(piece) || !isValue(pieces, piece)),
  );
  const choice = pieces[index];
  if (typeof choice === 'object' && choice.node.type === 'ConditionalExpression') {
    if (depth >= MAX_CHOICES) refuse(at, 'The loader string has too many branches.');
    const { file, node } = choice;
    const arm = (side: typeof node.consequent): Links =>
      linksOf(compact(pieces.toSpliced(index, 1, ...piecesOf({ file, node: side }))), at, naming, depth + 1);
    return narrowed({ file, node: node.test }, arm(node.consequent), arm(node.alternate));
  }
  return split(pieces, /!/)
    .filter((link) => link.length > 0)
    .map((link) => {
      const [name = [], query] = split(link, /\?/, true);
      const [first] = name;
      const list = link.length === 1 && typeof first === 'object' ? chainedList(first.node) : undefined;
      if (list) return { loader: copyOf({ ...(first as Origin), node: list }), isList: true };
      return {
        loader: name.length === 1 && typeof first === 'string' ? naming(first.trim()) : textCode(name),
        options: query && optionsOfQuery(query, at),
      };
    });
}

/** Two chains that differ in one link are one list with a choice in it. */
function narrowed(test: Origin, yes: Links, no: Links): Links {
  if (!Array.isArray(yes) || !Array.isArray(no) || yes.length !== no.length || yes.length < 2) return { test, yes, no };
  const [mine, theirs] = [yes.map(useItemOf), no.map(useItemOf)];
  const [at, ...more] = mine.flatMap((item, index) => (signatureOf(item) === signatureOf(theirs[index]) ? [] : index));
  if (at === undefined) return yes;
  return more.length > 0 || yes[at]?.isList || no[at]?.isList
    ? { test, yes, no }
    : yes.with(at, { loader: code`${copyOf(test)} ? ${mine[at]} : ${theirs[at]}` });
}

/** Whether a piece stands after the `=` of an option. */
const isValue = (pieces: Piece[], piece: Piece): boolean =>
  split(pieces, /[!?&,]/).some((part) => split(part, /=/, true)[1]?.includes(piece));

function textCode(pieces: Piece[]): NewValue {
  const values = pieces.map((piece): NewValue => (typeof piece === 'string' ? piece : copyOf(piece)));
  return values.length > 1
    ? new Code({ kind: 'template', strings: ['', ...values.slice(1).map(() => ' + '), ''], values })
    : (values[0] ?? '');
}

/** Queries hold strings only, but the loaders that take a number now insist on one. */
const typed = (value: unknown): NewValue =>
  typeof value === 'string' && /^(0|[1-9]\d{0,14})$/.test(value) ? Number(value) : (value as NewValue);

export function optionsOfQuery(query: Piece[], at: Origin): NewValue {
  const [first] = query;
  if (first === undefined) return undefined;
  if (query.length === 1 && typeof first === 'string') {
    const options = parseQuery(first.trim()) ?? refuse(at, "The loader's query cannot be read.");
    return first.startsWith('{')
      ? (options as Fields)
      : Object.fromEntries(Object.entries(options).map(([key, value]) => [key, typed(value)]));
  }
  if (
    query.length === 1 &&
    typeof first === 'object' &&
    first.node.type === 'CallExpression' &&
    /\.stringify$/.test(first.file.slice(first.node.callee)) &&
    first.node.arguments[0]
  ) {
    return copyOf({ file: first.file, node: first.node.arguments[0] });
  }
  const options: Fields = {};
  for (const part of split(query, /[&,]/).filter((each) => each.length > 0)) {
    const [[name, ...more] = [], value] = split(part, /=/, true);
    if (typeof name !== 'string' || more.length > 0 || name.startsWith('{'))
      refuse(at, "The loader's query is put together by code that cannot be followed.");
    const isText = value?.every((piece) => typeof piece === 'string') ?? true;
    const [key, parsed] = parsePart(isText ? part.join('') : `${name}=`);
    const given = isText ? typed(parsed) : textCode(value ?? []);
    if (key.endsWith('[]'))
      options[key.slice(0, -2)] = [...((options[key.slice(0, -2)] as NewValue[] | undefined) ?? []), given];
    else options[key] = given;
  }
  return options;
}

export const useItemOf = ({ loader, options, isList }: Link): NewValue =>
  isList ? code`...${loader}` : options === undefined ? loader : { loader, options };

/** With `asList`, a single loader is a list too. */
export function useOf(links: Links, asList = false): NewValue {
  if (!Array.isArray(links))
    return code`${copyOf(links.test)} ? ${nested(links.yes, asList)} : ${nested(links.no, asList)}`;
  if (links.length === 0 && !asList) return expression('[]');
  if (links.length === 1 && links[0]?.isList) return links[0].loader;
  return links.length === 1 && !asList ? useItemOf(links[0] as Link) : links.map(useItemOf);
}

const nested = (links: Links, asList: boolean): NewValue =>
  Array.isArray(links) ? useOf(links, asList) : code`(${useOf(links, asList)})`;

export const isSingle = (links: Links): boolean =>
  Array.isArray(links) ? links.length === 1 && !links[0]?.isList : isSingle(links.yes) && isSingle(links.no);
