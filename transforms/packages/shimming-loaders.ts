// expose-, imports- and exports-loader took their settings as the keys of a query, and now have named options.
import {
  applicationOf,
  type Context,
  definePackage,
  knownOptions,
  loaderExpression,
  type NewValue,
  optionEntriesOf,
  type PackageChange,
  parseQuery,
  toPlain,
  type UseItem,
} from '#kit';
import { walk } from '#kit/syntax';

type Old = [key: string, value: unknown][];
type Settings = Record<string, string | (string | { globalName: string; override: true })[] | object>;

const oneOrAll = <T>(list: T[]): T | T[] | undefined => (list.length > 1 ? list : list[0]);
const defined = (fields: object): Settings =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined && value !== ''));

/** The old loader always overwrote the global; the new one keeps it, or throws in development. */
const exposeSettings = (old: Old): Settings =>
  defined({ exposes: oneOrAll(old.map(([globalName]) => ({ globalName, override: true }))) });

function importsSettings(old: Old): Settings {
  const imports: string[] = [];
  const statements: string[] = [];
  let wrapper: string | undefined;
  for (const [name, value] of old) {
    const text = typeof value === 'string' ? value : name;
    const made = text.startsWith('>') ? text.slice(1) : `require(${JSON.stringify(text)})`;
    const parts = name.split('.');
    if (name === 'this') wrapper = made;
    else if (parts.length > 1) {
      const owners = parts.slice(0, -1).map((_, at) => parts.slice(0, at + 1).join('.'));
      statements.push(
        ...owners.map((owner, at) => `${at === 0 ? 'var ' : ''}${owner} = ${owner} || {};`),
        `${name} = ${made};`,
      );
    } else if (text.startsWith('>')) statements.push(`var ${name} = ${made};`);
    else imports.push(`single ${text} ${name}`);
  }
  const type = imports.length > 0 ? 'commonjs' : undefined;
  return defined({ type, imports: oneOrAll(imports), additionalCode: statements.join(' '), wrapper });
}

function exportsSettings(old: Old): Settings {
  const [only] = old;
  if (only && old.length === 1 && typeof only[1] !== 'string')
    return { type: 'commonjs', exports: `single ${only[0]}` };
  const list = old.map(([name, value]) => `multiple ${typeof value === 'string' ? `${value} ` : ''}${name}`);
  return defined({ type: 'commonjs', exports: oneOrAll(list) });
}

function shimming(name: string, id: string, translate: (old: Old) => Settings): PackageChange {
  const settingsOf = (context: Context, data: unknown): Settings | undefined => {
    const old = typeof data === 'string' ? parseQuery(data.replace(/^\?/, '')) : data;
    const entries = typeof old === 'object' && old ? Object.entries(old) : [];
    const isNew = entries.some(
      ([key, value]) =>
        knownOptions(context, name).includes(key) &&
        (typeof value === 'string' ? !value.startsWith('>') : value !== true),
    );
    return entries.length === 0 || isNew ? undefined : translate(entries);
  };
  const link = new RegExp(`(?<=^|!)${name.replace('-loader', '(?:-loader)?')}\\?([^!]+)(?=!)`, 'g');
  const inRequest = (context: Context, request: string): string =>
    request.replace(link, (whole, query: string) => {
      const settings = settingsOf(context, query);
      return settings ? `${name}?${queryOf(settings)}` : whole;
    });
  return {
    in: 1,
    id,
    description: `Writes ${name}'s query as its named options.`,
    run(context) {
      for (const item of context.uses(name)) migrateItem(context, item, (data) => settingsOf(context, data));
      migrateRequests(context, name, (request) => inRequest(context, request));
    },
  };
}

function migrateItem(context: Context, item: UseItem, settingsOf: (data: unknown) => Settings | undefined): void {
  const [entry] = optionEntriesOf(item);
  const settings = settingsOf(entry ? toPlain(entry.value) : item.query) as Record<string, NewValue> | undefined;
  if (!settings || (!entry && item.link)) return;
  context.change(entry ?? item.entry, `${item.name?.package} now takes named options.`, (edit) => {
    if (entry) return edit.replace(entry, settings);
    if (!item.holder) return edit.replace(item.entry, { loader: item.name?.request, options: settings });
    edit.replace(loaderExpression(item), item.name?.request);
    edit.set(item.holder, 'options', settings);
  });
}

function queryOf(settings: Settings): string {
  const text = (value: unknown): string =>
    typeof value === 'string'
      ? value.replace(/^(single|multiple) .*/, (all) => all.replaceAll(' ', '|'))
      : `${(value as { globalName: string }).globalName}`;
  return Object.entries(settings)
    .map(
      ([key, value]) =>
        `${key}=${[value]
          .flat()
          .map((each) =>
            text(each).replace(/[%&!?+ ,]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`),
          )
          .join(',')}`,
    )
    .join('&');
}

/** Requests with loaders in them: the config's entries, aliases and provided modules, and the sources' imports. */
function migrateRequests(context: Context, name: string, inRequest: (request: string) => string): void {
  const short = name.replace('-loader', '');
  const loaders = new Set(context.uses().map(({ loader }) => loader.origin?.node));
  for (const file of new Set(context.evaluations.flatMap(({ files }) => files))) {
    if (!new RegExp(`${short}(-loader)?\\?`).test(file.text)) continue;
    walk(file.root, (node) => {
      if (node.type !== 'StringLiteral' || loaders.has(node) || inRequest(node.value) === node.value) return;
      context.change({ file, node }, `${name} now takes named options.`, (edit) => {
        edit.replace({ file, node }, inRequest(node.value));
        // Requests with several of these loaders take one round for each.
        context.again();
      });
    });
  }
  if (!context.plan.has(name)) return;
  const requests = applicationOf(context).inlineRequests.filter((each) => inRequest(each.request) !== each.request);
  const fact = `${name} now takes named options, and rejects this request`;
  for (const { request, at, file } of requests) {
    // The application's sources are left alone until a build has shown that it stops there.
    const source = context.plan.evidence.rejectedRequests ? context.project.workspace.read(file) : undefined;
    if (source?.text.includes(request)) {
      const text = requests.reduce((rest, each) => inQuotes(rest, each.request, inRequest(each.request)), source.text);
      context.change(at, `${fact} in its old form.`, (edit) => edit.writeFile(file, text));
    } else context.manual(at, `${fact}.`, `Write \`${inRequest(request)}\`.`);
  }
}

const inQuotes = (text: string, old: string, now: string): string =>
  ["'", '"', '`'].reduce((rest, quote) => rest.replaceAll(quote + old + quote, () => quote + now + quote), text);

export default [
  definePackage('expose-loader', {
    releases: [
      { version: '5.0.1', webpack: '5', node: '18.12' },
      { version: '4.1.0', webpack: '5', node: '14.15' },
      { version: '3.1.0', webpack: '5', node: '12.13' },
      { version: '2.0.0', webpack: '5', node: '10.13' },
    ],
    options: [{ of: 'loader', since: 1, keys: 'globalObject exposes' }],
    changes: [shimming('expose-loader', 'expose-options', exposeSettings)],
  }),
  definePackage('imports-loader', {
    releases: [
      { version: '5.0.0', webpack: '5', node: '18.12' },
      { version: '4.0.1', webpack: '5', node: '14.15' },
      { version: '3.1.1', webpack: '5', node: '12.13' },
      { version: '2.0.0', webpack: '5', node: '10.13' },
    ],
    options: [{ of: 'loader', since: 1, keys: 'type imports wrapper additionalCode' }],
    changes: [shimming('imports-loader', 'imports-options', importsSettings)],
  }),
  definePackage('exports-loader', {
    releases: [
      { version: '5.0.0', webpack: '5', node: '18.12' },
      { version: '4.0.0', webpack: '5', node: '14.15' },
      { version: '3.1.0', webpack: '5', node: '12.13' },
      { version: '2.0.0', webpack: '5', node: '10.13' },
    ],
    options: [{ of: 'loader', since: 1, keys: 'type exports' }],
    changes: [shimming('exports-loader', 'exports-options', exportsSettings)],
  }),
];
