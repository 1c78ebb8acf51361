// What `code` and `imports` give on a draft: expressions that can be read from, called and constructed.
import { createRequire } from 'node:module';
import path from 'node:path';
import { Code, copyOf, expression, type NewValue, perFile } from '../../edit/code.js';
import type { Editor } from '../../edit/editor.js';
import { isPluginNamed } from '../../rules/plugin-name.js';
import { InputError } from '../../source/errors.js';
import { relativePath } from '../../source/paths.js';
import type { Origin } from '../../source/source-file.js';
import { textOf } from '../../source/syntax.js';
import { memberOfOpaque } from '../../values/entries.js';
import { isPackageRequest, packageOf } from '../../values/requests.js';
import { type External, unknown, type Unknown } from '../../values/value.js';
import { printConfig } from '../chain/to-string.js';
import type { Tools } from '../codemod.js';
import { type Data, type DraftPart, draftPartOf, formsIn, isKnown } from '../data.js';
import { piecesOf } from '../live-tools.js';
import { exportOf, packageRequestOf } from './classes.js';
import { placeholder } from './placeholder.js';
import type { Session } from './session.js';

export interface Expression {
  /** Roughly as it will be written. */
  text(): string;
  /** The values in it. */
  parts: unknown[];
  write(parts: NewValue[], editor: Editor): NewValue;
  value?: External | Unknown;
  /** For a class or an instance. */
  name?: string;
  instance?: DraftPart['instance'];
  /** Stands in for `new`. */
  construct?: (args: unknown[]) => object;
}

export const expressions = new WeakMap<object, Expression>();

const require = createRequire(import.meta.url);

export function draftTools(session: Session, file: string): Tools {
  return {
    root: session.root,
    file,
    code: (strings, ...values) => template(session, piecesOf(strings), values) as never,
    imports: (request, exportName) => imports(session, request, exportName) as never,
    get j() {
      return require('jscodeshift');
    },
  };
}

const shown = (data: unknown): string => printConfig(data, { verbose: true }).replace(/\s*\n\s*/g, ' ');

export function template(
  session: Session,
  strings: readonly string[],
  parts: unknown[],
  more?: Partial<Expression>,
): object {
  return expressionView(session, {
    parts,
    text: () => strings.reduce((text, piece, at) => text + shown(parts[at - 1]) + piece),
    write: (values) =>
      values.length > 0
        ? new Code({ kind: 'template', strings, values, verbatim: true })
        : expression(strings[0] ?? ''),
    ...more,
  });
}

/** For `data instanceof imports(from, name)`. A placeholder that is no `new` throws at the question. */
function isInstance(data: unknown, from: string, name: string): boolean {
  const names = draftPartOf(data)?.instance?.()?.names;
  if (!names) return Object(data) === data && (Object.getPrototypeOf(data) as Data | null)?.constructor.name === name;
  const [className, , its] = names;
  return its === from && isPluginNamed({ className }, name);
}

function expressionView(session: Session, self: Expression): object {
  const value = self.value ?? unknown('a codemod wrote it', undefined, 'new code');
  const refuse = (): never => {
    throw new InputError(`\`${self.text()}\` is code to be written, and has no value here.`, {
      next: 'Put the whole expression in code`…`.',
    });
  };
  const call = (prefix: string, args: unknown[], more?: Partial<Expression>): object =>
    template(
      session,
      args.length > 0 ? [prefix, '(', ...args.slice(1).map(() => ', '), ')'] : [prefix, '()'],
      [view, ...args],
      more,
    );
  const view: object = placeholder(
    self.text,
    refuse,
    {
      get(_, key) {
        if (key === Symbol.hasInstance && value.kind === 'external' && self.name !== undefined)
          return (data: unknown) => formsIn(data).some((form) => isInstance(form, value.package, self.name ?? ''));
        if (typeof key === 'symbol') return refuse();
        if (key === 'constructor' && self.instance) return { name: self.instance()?.names[0] };
        const known = { name: key, value: memberOfOpaque(value, key) };
        return /^[A-Za-z_$][\w$]*$/.test(key)
          ? template(session, ['', `.${key}`], [view], known)
          : template(session, ['', '[', ']'], [view, key]);
      },
      apply: (_, _self, args) => call('', args),
      construct(_, args) {
        const name = self.name ?? self.text();
        const names = [name, name, ...(value.kind === 'external' ? [value.package] : [])];
        return self.construct?.(args) ?? call('new ', args, { instance: () => ({ names, plugin: view, args }) });
      },
    },
    true,
  );
  expressions.set(view, self);
  return session.register(view, {}, undefined, { value, text: self.text, instance: self.instance });
}

/** The class of a plugin that stands in the source. */
export function constructorLike(session: Session, callee: Origin, remake?: (args: unknown[]) => object): object {
  return expressionView(session, {
    parts: [],
    text: () => textOf(callee),
    write: () => copyOf(callee),
    construct: remake,
  });
}

/** Plugins whose class is not named after their package. */
const SHORT_CLASS_NAMES = /^(terser|copy|css-minimizer|compression|image-minimizer)-webpack-plugin$/;

export function classNameOf(request: string): string {
  const last = path
    .basename(request)
    .replace(/\.[cm]?[jt]s$/, '')
    .replace(/^node:/, '');
  const words = (SHORT_CLASS_NAMES.test(last) ? last.replace('-webpack', '') : last)
    .split(/[^A-Za-z\d]+/)
    .filter(Boolean);
  const name = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  return /^[A-Za-z]/.test(name) ? name : `_${name}`;
}

function imports(session: Session, request: string, exportName?: string): object {
  if (typeof request !== 'string' || !request) throw new InputError('imports() takes the name of a package.');
  const [first, ...members] = exportName?.split('.') ?? [];
  // Configs say `webpack.DefinePlugin`.
  const named = request === 'webpack' || first === 'default' ? undefined : first;
  const className = classNameOf(request);
  const name =
    named ?? (/plugin/i.test(className) ? className : className.charAt(0).toLowerCase() + className.slice(1));
  const whole: External = { kind: 'external', package: packageOf(request), request, path: [], identity: { name } };
  const imported = expressionView(session, {
    name,
    parts: [],
    value: named ? memberOfOpaque(whole, named) : whole,
    text: () => name,
    write: (_, editor) =>
      perFile((file) => editor.importOf(requestFrom(file.path, request, session.root), { name, export: named })),
  });
  const rest = first && !named && first !== 'default' ? [first, ...members] : members;
  return rest.reduce((owner, key) => (owner as Data)[key] as object, imported);
}

/** A package as it is named; a path from the project's folder as seen from `file`. */
function requestFrom(file: string, request: string, root: string): string {
  if (isPackageRequest(request)) return request;
  const relative = relativePath(path.dirname(file), path.resolve(root, request));
  return relative.startsWith('../') ? relative : `./${relative}`;
}

/** `new plugin(...args)`, for the forms that `chain().plugin().use()` takes. */
export function construct(session: Session, plugin: unknown, args: unknown[]): unknown {
  const isClass = typeof plugin === 'string' || (typeof plugin === 'function' && !draftPartOf(plugin)?.instance?.());
  if (!isClass) return plugin;
  return Reflect.construct((isKnown(plugin) ? sourceOfClass(session, plugin) : plugin) as () => unknown, args);
}

function sourceOfClass(session: Session, plugin: unknown): object {
  const written = (plugin as Data).__expression;
  if (typeof written === 'string') return template(session, [`(${written})`], []);
  const found =
    typeof plugin === 'string' ? { request: packageRequestOf(plugin) ?? plugin } : exportOf(plugin as () => unknown);
  if (found) return imports(session, found.request, 'name' in found ? found.name : undefined);
  throw new InputError(`Cannot tell which package exports ${(plugin as () => unknown).name || 'this class'}.`, {
    next: "Name it with imports('package', 'Export').",
  });
}
