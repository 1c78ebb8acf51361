// A file-, url- or raw-loader's options as the `type`, `parser` and `generator` of an asset module.
import {
  ALWAYS,
  asWritten,
  atLeast,
  Claims,
  code,
  constantOf,
  copyOf,
  type Dialect,
  type Editor,
  type Entry,
  expressionOf,
  type Fields,
  formsAt,
  formsOf,
  implies,
  type Import,
  type NewValue,
  type ObjectValue,
  optionEntriesOf,
  type Origin,
  type Plan,
  read,
  stringOf,
  textsWithHoles,
  unlessEmpty,
  type UseItem,
  withComments,
  withSlash,
} from '#kit';
import { statOf } from '#kit/project';
import { parentOf } from '#kit/syntax';
import { filenameOf } from './filename.js';
import { type Obstacle, obstacleInLimit, obstacleInPaths, obstacleInTypes } from './obstacles.js';

export const ASSET_LOADERS = ['file-loader', 'url-loader', 'raw-loader'];

export interface Settings {
  id: 'asset-file' | 'asset-raw' | 'asset-url-inline' | 'asset-url-limit';
  type: string;
  /** The rows that the options call on. */
  rows: string[];
  /** With an editor, names are changed where they stand; without one, the old options stay as they are. */
  fields(edit?: Editor): Fields;
}

export interface Circumstances extends Dialect {
  plan: Plan;
  imports: Import[];
}

/** The one options object of a use item; null when it has none, undefined when it is not one known object. */
export function optionsObjectOf(item: UseItem): ObjectValue | null | undefined {
  const forms = optionEntriesOf(item).flatMap(({ value }) => formsOf(value));
  if (item.query !== undefined || forms.length > 1) return undefined;
  const [form] = forms;
  if (!form || (form.kind === 'primitive' && form.value === undefined)) return null;
  return form.kind === 'object' && (!form.rest || asWritten(form.rest.when) !== ALWAYS) ? form : undefined;
}

export function settingsOf(item: UseItem, circumstances: Circumstances): Settings | Obstacle {
  const loader = item.name?.package ?? '';
  const options = optionsObjectOf(item);
  if (options === undefined)
    return { id: 'asset-placeholders', why: 'its options cannot be known, or differ between branches' };
  const claims = new Claims(options ?? undefined);
  const isConditional = ({ when }: Entry): boolean => !implies(asWritten(options?.born ?? ALWAYS), asWritten(when));
  if (claims.unclaimed().some(isConditional))
    return { id: 'asset-placeholders', why: 'its options differ between branches' };
  const [spare] = options && loader === 'url-loader' ? formsAt(options, 'fallback.options') : [];
  const spareClaims = new Claims(spare?.kind === 'object' && !spare.rest ? spare : undefined);
  const given = (key: string): Entry | undefined => {
    const own = claims.take(key);
    const entry = spareClaims.take(key) ?? own;
    return entry &&
      formsOf(entry.value).some((form) => form.kind !== 'primitive' || (form.value != null && form.value !== ''))
      ? entry
      : undefined;
  };
  // No version read `prefix` or `hash`, and file-loader never read url-loader's options.
  for (const ignored of ['esModule', 'prefix', 'hash', 'digest', 'size']) given(ignored);
  const [limit, mimetype, encoding] = ['limit', 'mimetype', 'encoding']
    // url-loader 0.5 also read the misspelling `minetype`.
    .map((key) => given(key) ?? (key === 'mimetype' ? given('minetype') : undefined))
    .map((entry) => (loader === 'url-loader' ? entry : undefined));
  const [name, outputPath, publicPath, emitFile, fallback] = [
    'name',
    'outputPath',
    'publicPath',
    'emitFile',
    'fallback',
  ].map(given);
  // Only `[path]` is counted from `context`.
  if (!name || textsWithHoles(name)?.every((text) => !text.includes('[path]'))) given('context');
  const [other] = [...claims.unclaimed(), ...spareClaims.unclaimed()];
  if (loader === 'raw-loader') return { id: 'asset-raw', type: 'asset/source', rows: [], fields: () => ({}) };
  if (other)
    return {
      id: other.key === 'generator' ? 'asset-data-url' : 'asset-placeholders',
      why: `asset modules have nothing like its \`${other.key}\` option`,
    };
  const spareLoader = fallback?.value.kind === 'object' ? read(fallback.value, 'loader') : fallback?.value;
  if (fallback && (!/(^|[\\/])file-loader($|[\\/])/.test(stringOf(spareLoader) ?? '') || spare !== spareClaims.options))
    return { id: 'asset-url-fallback', why: 'its `fallback` is not plain file-loader' };
  const encodingName = encoding && constantOf(encoding.value);
  if (encoding && ![false, true, 'base64'].includes(encodingName as string))
    return { id: 'asset-data-url', why: 'asset modules lack that `encoding`' };

  const type = loader === 'file-loader' ? 'asset/resource' : typeFor(limit, circumstances.plan);
  const isFile = type !== 'asset/inline';
  const obstacle =
    (isFile ? obstacleInPaths(name, outputPath, publicPath) : undefined) ??
    (type === 'asset' && limit ? obstacleInLimit(limit) : undefined) ??
    (type === 'asset/resource' || mimetype ? undefined : obstacleInTypes(circumstances.imports));
  if (obstacle) return obstacle;
  const present = {
    'asset-ext': name,
    'asset-hash': name,
    'asset-path': name,
    'asset-output-path': outputPath,
    'asset-public-path': publicPath,
    'asset-emit': emitFile,
    'asset-data-url': mimetype ?? encoding,
    'asset-url-fallback': fallback,
  };
  return {
    id: loader === 'file-loader' ? 'asset-file' : type === 'asset/inline' ? 'asset-url-inline' : 'asset-url-limit',
    type,
    rows: Object.entries(present).flatMap(([id, entry]) => (entry ? id : [])),
    fields(edit) {
      const dataUrl = {
        mimetype: mimetype && stringOf(mimetype.value) !== undefined ? copyOf(mimetype) : undefined,
        encoding: encodingName === false ? false : undefined,
      };
      // Before 1.0, file-loader put the output folder into the URL even when a public path was given.
      const isOld = !atLeast(circumstances.plan.before('file-loader') ?? '1', 1);
      const folder = publicPath && !isOld ? undefined : outputPath;
      const generator = {
        filename: isFile ? filenameOf(edit, name, folder, { ...circumstances, rule: literalOfRule(item) }) : undefined,
        outputPath: isFile && outputPath && !folder ? withSlash(outputPath) : undefined,
        publicPath: isFile && publicPath ? (isOld ? copyOf(publicPath) : withSlash(publicPath)) : undefined,
        emit: isFile && emitFile && constantOf(emitFile.value) !== true ? copyOf(emitFile) : undefined,
        dataUrl: type !== 'asset/resource' ? unlessEmpty(dataUrl) : undefined,
      };
      return {
        parser:
          type === 'asset' && limit ? { dataUrlCondition: { maxSize: maxSizeOf(limit, circumstances) } } : undefined,
        generator: unlessEmpty(generator),
      };
    },
  };
}

const literalOfRule = ({ property: { site } }: UseItem): Origin | undefined =>
  site?.kind === 'property' ? { file: site.file, node: parentOf(site) ?? site.node } : site;
const isExclusive = (plan: Plan): boolean => !atLeast(plan.before('url-loader') ?? '2', 2);

function typeFor(limit: Entry | undefined, plan: Plan): string {
  const value = limit ? constantOf(limit.value) : true;
  if (value === true || (isExclusive(plan) && Number(value) <= 0)) return 'asset/inline';
  return value === false ? 'asset/resource' : 'asset';
}

function maxSizeOf(limit: Entry, { plan, imports }: Circumstances): NewValue {
  const value = constantOf(limit.value);
  // One byte matters only to a file of exactly that size.
  if (
    value !== undefined &&
    isExclusive(plan) &&
    imports.some(({ resource }) => statOf(resource)?.size === Number(value))
  ) {
    return withComments(Number(value) - 1, limit);
  }
  const { file, node } = expressionOf(limit);
  if (node.type === 'StringLiteral') return withComments(Number(value), limit);
  const isNumber = formsOf(limit.value).every((form) =>
    form.kind === 'primitive'
      ? typeof form.value === 'number'
      : /^(parseInt|Number)\b|[*/]/.test(form.origin?.file.slice(form.origin.node) ?? file.slice(node)),
  );
  return isNumber ? copyOf(limit) : code`Number(${copyOf(limit)})`;
}
