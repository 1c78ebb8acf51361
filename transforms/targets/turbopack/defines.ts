// DefinePlugin takes code, and `compiler.define` takes values.
import JSON5 from 'json5';
import {
  and,
  asWritten,
  code,
  type Definite,
  entriesOf,
  type Entry,
  expression,
  findExpression,
  type Guard,
  NEVER,
  type NewValue,
  NOT_PLAIN,
  type ObjectValue,
  type Option,
  type Origin,
  toPlain,
  writtenOptions,
} from '#kit';
import { declarationOf, unwrap } from '#kit/syntax';
import { bySide, joinCases } from './branches.js';
import { portable } from './portable.js';
import { type Translation, Untranslatable } from './translation.js';

export interface Definition {
  key: string;
  entry: Entry;
  value: Definite;
  when: Guard;
}

interface Constant {
  value: NewValue;
  /** Equal for constants that are written alike. */
  id: string;
  type: string;
}

/** An object stands for its keys, as `'process.env': { A: … }` does. */
export function definitionsIn(object: ObjectValue, within: Guard, prefix = ''): Definition[] {
  if (object.rest && and(asWritten(object.rest.when), within) !== NEVER)
    throw new Untranslatable('some of its keys cannot be seen');
  return entriesOf(object).flatMap((entry) =>
    writtenOptions(entry.value, and(within, asWritten(entry.when))).flatMap(({ value, when }) =>
      value.kind === 'object' && prefix + entry.key === 'process.env'
        ? definitionsIn(value, when, 'process.env.')
        : { key: prefix + entry.key, entry, value, when },
    ),
  );
}

export function writeDefinitions(t: Translation, definitions: Definition[]): void {
  for (const key of new Set(definitions.map((each) => each.key))) {
    const group = definitions.filter((each) => each.key === key);
    const { entry } = group[0] as Definition;
    const subject = `the definition of \`${key}\``;
    const variable = /^process\.env\.(\w+)$/.exec(key)?.[1];
    t.attempt(entry, subject, () => {
      if (/^process\.(browser|env\.(NODE_ENV|NEXT_RUNTIME))$/.test(key))
        return t.unnecessary(entry, subject, 'Next.js defines it itself, and refuses a second definition');
      if (key.startsWith('typeof ')) throw new Untranslatable('`compiler.define` takes names only');
      const holder = [
        ['compiler', 'define', key],
        ['compiler', 'defineServer', key],
        ['env', variable ?? ''],
      ].find((path) => t.existing(...path).length > 0);
      const options = (): Option<Constant>[] => group.map((each) => ({ value: constantOf(t, each), when: each.when }));
      if (holder) {
        const [theirs, ours] = [t.existing(...holder).map(toPlain), group.map(({ value }) => literalOf(value))];
        if (
          theirs.length === 1 &&
          ours.length === 1 &&
          theirs[0] !== NOT_PLAIN &&
          ours[0] !== undefined &&
          theirs[0] !== ours[0]
        )
          throw new Untranslatable(
            `\`${holder.slice(0, -1).join('.')}\` gives it another value`,
            'Make the two agree, and run the migration again.',
          );
        return t.unnecessary(entry, subject, `\`${holder.slice(0, -1).join('.')}\` has it already`);
      }
      const cases = bySide(t, options(), (a, b) => a.id === b.id);
      const isForServer = cases.every(({ browser }) => !browser);
      if (!isForServer && cases.some(({ browser, server }) => browser?.id !== server?.id))
        throw new Untranslatable(
          'Next.js has definitions for every build and for the server, but none for the browser alone',
          'Test `typeof window` in the code, or define it for all in `compiler.define`. Then run the migration again.',
        );
      const types = cases.flatMap(({ server }) => server?.type ?? []);
      // `env` takes a missing value, and a name that .env files may set too.
      const isEnv =
        variable !== undefined &&
        !isForServer &&
        types.every((type) => /^(string|variable)$/.test(type)) &&
        !/^(__|NODE_)/.test(variable) &&
        (types.includes('variable') || variable.startsWith('NEXT_PUBLIC_'));
      if (!isEnv && types.includes('variable'))
        throw new Untranslatable(
          'it is undefined when the variable is not set, and `compiler.define` takes only strings, numbers and booleans',
          "Give it a default, as in `?? ''`, and run the migration again.",
        );
      if (types.some((type) => /^(number|boolean)$/.test(type))) t.require('16.2.4', 'a definition that is no string');
      const path = isEnv ? ['env', variable] : ['compiler', isForServer ? 'defineServer' : 'define', key];
      t.settings.push({
        path,
        from: entry,
        ...joinCases(
          t,
          cases.map(({ server, when }) => ({ value: server?.value, when })),
        ),
      });
      t.translated(entry, subject, path.slice(0, -1).join('.'));
    });
  }
}

/** What a piece of code stands for, when it is one literal. */
function literalOf(value: Definite): string | number | boolean | undefined {
  try {
    const data: unknown =
      value.kind !== 'primitive' ? undefined : typeof value.value === 'string' ? JSON5.parse(value.value) : value.value;
    return typeof data === 'string' || typeof data === 'boolean' || Number.isFinite(data)
      ? (data as string | number | boolean)
      : undefined;
  } catch {
    return undefined;
  }
}

function constantOf(t: Translation, { entry, value }: Definition): Constant {
  const literal = literalOf(value);
  const written = followed(findExpression(entry));
  const argument = stringified(written) ?? stringified(value.origin);
  const source = argument ?? (value.kind === 'primitive' && typeof value.value !== 'string' ? written : undefined);
  const moved = source && portable(t, source);
  const id = source?.file.slice(source.node) ?? '';
  if (literal !== undefined) {
    if (moved !== undefined) return { value: moved, id, type: typeof literal };
    // A flag or a literal is the same in every checkout. Other values may have been read from a file.
    const isFixed =
      typeof literal === 'boolean' ||
      [value.origin, argument && followed(argument)].some(
        (at) => at && /^(String|Numeric)Literal$/.test(at.node.type) && !at.file.path.endsWith('.json'),
      ) ||
      /\b(dev|isServer)\b/.test(id);
    if (isFixed) return { value: literal, id: JSON.stringify(literal), type: typeof literal };
  } else if (value.kind === 'unknown' && argument && moved !== undefined) {
    const type = typeOf(argument);
    if (type) return { value: moved, id, type };
  }
  const needsHook = source && moved === undefined;
  throw new Untranslatable(
    needsHook
      ? 'its value needs what only the hook is given'
      : '`compiler.define` takes a string, a number or a boolean, and this is not seen to be one',
    `Put a value for it in \`compiler.define\` or \`env\`, and run the migration again.`,
  );
}

function stringified(at: Origin | undefined): Origin | undefined {
  const node = at && unwrap(at.node);
  const [argument, more] =
    at && node?.type === 'CallExpression' && at.file.slice(node.callee) === 'JSON.stringify' ? node.arguments : [];
  return at && argument && !more ? { file: at.file, node: argument } : undefined;
}

/** Through constants, to the expression that gives them their value. */
function followed(at: Origin | undefined, depth = 0): Origin | undefined {
  const node = at && unwrap(at.node);
  const declared =
    at && node?.type === 'Identifier' ? declarationOf(node.name, { file: at.file, node })?.node : undefined;
  const isConstant =
    at &&
    declared?.type === 'VariableDeclarator' &&
    declared.id.type === 'Identifier' &&
    at.file.text
      .slice(0, declared.start ?? 0)
      .trimEnd()
      .endsWith('const');
  return isConstant && declared.init && depth < 8 ? followed({ file: at.file, node: declared.init }, depth + 1) : at;
}

/** The type of an expression whose value is not known, where its form tells. */
function typeOf(given: Origin): string | undefined {
  const { file, node: wrapped } = followed(given) ?? given;
  const node = unwrap(wrapped);
  const inner = (part: typeof node): string | undefined => typeOf({ file, node: part });
  if (node.type === 'LogicalExpression' && node.operator !== '&&') return inner(node.left) && inner(node.right);
  if (node.type === 'ConditionalExpression')
    return [inner(node.consequent), inner(node.alternate)].reduce((a, b) => (a === b ? a : undefined));
  if (node.type === 'StringLiteral' || node.type === 'TemplateLiteral') return 'string';
  if (node.type === 'NumericLiteral') return 'number';
  if (node.type === 'BooleanLiteral' || (node.type === 'UnaryExpression' && node.operator === '!')) return 'boolean';
  if (node.type === 'BinaryExpression') return /^[!=]==?$/.test(node.operator) ? 'boolean' : undefined;
  if (/^process\.env\.\w+$/.test(file.slice(node))) return 'variable';
  const callee = node.type === 'CallExpression' ? file.slice(node.callee) : '';
  if (/^String$|\.(trim|to\w*String|toLowerCase|toUpperCase|substring|join|replace)$/.test(callee)) return 'string';
  return /^(Date\.now|Number)$|\.getTime$/.test(callee) ? 'number' : callee === 'Boolean' ? 'boolean' : undefined;
}

/** EnvironmentPlugin, which Next's `env` key is. */
export function writeVariables(t: Translation, args: Definite[], from: Entry): void {
  const data = args.map(toPlain).flat();
  const pairs = data.flatMap((each): [unknown, unknown][] =>
    typeof each === 'object' && each ? Object.entries(each) : [[each, undefined]],
  );
  for (const [name, fallback] of pairs) {
    if (
      typeof name !== 'string' ||
      !/^[A-Za-z]\w*$/.test(name) ||
      (fallback !== undefined && typeof fallback !== 'string')
    )
      throw new Untranslatable('`env` takes names with text for their values');
    if (name === 'NODE_ENV' || t.existing('env', name).length > 0) continue;
    const read = expression(`process.env.${name}`);
    t.settings.push({ path: ['env', name], value: fallback === undefined ? read : code`${read} ?? ${fallback}`, from });
  }
}
