// A layout as `optimization` settings, or as the plugins that do the same from the list of plugins.
import {
  code,
  constantOf,
  type Context,
  type Editor,
  type Fields,
  type NewValue,
  objectsIn,
  read,
  stringOf,
  webpackExport,
  type WholeConfig,
} from '#kit';
import { copyOfSetting } from '../../shared/old-arguments.js';
import type { Group, Layout } from './layout.js';
import { testOf } from './module-test.js';
import type { Step } from './steps.js';

/** How a commons chunk comes by its old file name. */
export interface Naming {
  /** The chunk's name from now on. */
  name: string;
  /** Set when `output.filename` would not give it. */
  filename?: NewValue;
}

export function namingOf({ plan }: Context, config: WholeConfig, step: Step, name: string, isEntry = false): Naming {
  if (!step.filename) return { name };
  const wanted = stringOf(step.filename.value);
  if (wanted === undefined) return { name, filename: copyOfSetting(step.filename) };
  const [output] = objectsIn(read(config.value, 'output'));
  const template = String(
    (output && constantOf(read(output, 'filename'))) ?? (output?.entries.has('filename') ? '' : '[name].js'),
  );
  const file = wanted.replaceAll('[name]', name);
  if (template.replaceAll('[name]', name) === file) return { name };
  const [before = '', after, more] = template.split('[name]');
  const inner =
    after !== undefined && more === undefined && file.startsWith(before) && file.endsWith(after)
      ? file.slice(before.length, file.length - after.length)
      : '';
  if (!isEntry && /^[\w./-]+$/.test(inner)) return { name: inner };
  return { name, filename: plan.to >= 5 ? wanted.replace(/\[hash\b/g, '[fullhash') : wanted };
}

const isAmong = (names: string[], subject: NewValue): NewValue =>
  names.length === 1 ? code`${subject} === ${names[0]}` : code`${names}.includes(${subject})`;

function cacheGroupsOf(context: Context, config: WholeConfig, { groups, vendors }: Layout): Fields {
  // A module that was moved twice ends in the later chunk; otherwise the earlier plugin took it first.
  const ranked = groups
    .filter(({ step }) => !step.onDemand)
    .toReversed()
    .toSorted((a, b) => a.depth - b.depth);
  const fieldsOf = (group: Group): [string, Fields] => {
    const { step, test, entries, minChunks } = group;
    const isEntry = vendors.some(({ name }) => name === group.name);
    const { name, filename } =
      isEntry || step.onDemand
        ? { name: group.name, filename: undefined }
        : namingOf(context, config, step, group.name);
    const key = name.replace(/\W+(\w)?/g, (_, next: string | undefined) => next?.toUpperCase() ?? '');
    const fields = {
      name,
      filename,
      test: test && testOf(test, context.project.root, context.plan.to, step.onDemand !== undefined),
      chunks: step.onDemand ? 'async' : entries ? code`(chunk) => ${isAmong(entries, code`chunk.name`)}` : 'initial',
      minChunks: minChunks > 1 ? minChunks : undefined,
      minSize: step.minSize && copyOfSetting(step.minSize),
      priority: ranked.indexOf(group) > 0 ? ranked.indexOf(group) : undefined,
      enforce: true,
    };
    // These two keys have a meaning of their own.
    return [/^(vendors|default|test)$/.test(key) ? `${key}Chunk` : key, fields];
  };
  return Object.fromEntries(groups.map(fieldsOf));
}

function runtimeOf(context: Context, config: WholeConfig, { runtimes }: Layout): NewValue {
  const named = runtimes.map(({ step, name, entries }) => ({
    entries,
    name: namingOf(context, config, step, name).name,
  }));
  if (!named[0]?.entries) return named[0] && { name: named[0].name };
  const otherwise: NewValue = context.plan.to >= 5 ? code`undefined` : code`entry.name`;
  const choice = named.reduceRight<NewValue>(
    (rest, { entries = [], name }) => code`${isAmong(entries, code`entry.name`)} ? ${name} : ${rest}`,
    otherwise,
  );
  return { name: code`(entry) => (${choice})` };
}

export function optimizationOf(context: Context, config: WholeConfig, layout: Layout): Fields {
  return {
    runtimeChunk: runtimeOf(context, config, layout),
    splitChunks: layout.groups.length > 0 ? { cacheGroups: cacheGroupsOf(context, config, layout) } : undefined,
  };
}

export function pluginsFor(edit: Editor, { runtimeChunk, splitChunks }: Fields): NewValue[] {
  // The plugin has none of the defaults that `optimization.splitChunks` gets.
  const split = splitChunks && { ...(splitChunks as Fields), defaultSizeTypes: ['javascript', 'unknown'] };
  return [
    ...(runtimeChunk ? [code`new ${webpackExport(edit, 'optimize.RuntimeChunkPlugin')}(${runtimeChunk})`] : []),
    ...(split ? [code`new ${webpackExport(edit, 'optimize.SplitChunksPlugin')}(${split})`] : []),
  ];
}
