// clean-webpack-plugin 1 deleted the paths that it was given. Later ones empty `output.path`, or match patterns in it.
import path from 'node:path';
import {
  argumentsOf,
  code,
  type Context,
  copyOf,
  type Editor,
  entriesOf,
  type Entry,
  type External,
  type Fields,
  formsAt,
  formsOf,
  importByName,
  instancesOf,
  listedPlugins,
  mayBeOn,
  type NewValue,
  objectsIn,
  type ObjectValue,
  ownDirname,
  type PackageChange,
  partWith,
  pathResolve,
  stringOf,
  stringsOf,
} from '#kit';
import { isInside, relativePath } from '#kit/project';

const NAME = 'clean-webpack-plugin';
const EXPORT = 'CleanWebpackPlugin';

export const cleanPlugin: PackageChange = {
  in: 3,
  id: 'clean-plugin',
  description: 'Imports `CleanWebpackPlugin` by name, and turns its paths and `exclude` into patterns.',
  run(context) {
    for (const instance of instancesOf(context, NAME, '')) {
      const [first] = instance.call?.args ?? [];
      const takesPaths = formsOf(first).some(
        ({ kind }) => kind !== 'object' && (kind !== 'unknown' || context.plan.passes(NAME, 2)),
      );
      if (takesPaths) migratePaths(context, instance);
      else
        context.change(instance, `${NAME} now exports \`${EXPORT}\` by name.`, (edit) =>
          importByName(edit, instance.call?.callee as External, EXPORT),
        );
    }
    if (context.plan.from < 5 && context.plan.to >= 5) nameOutputFolder(context);
  },
};

/** webpack 5 fills in its defaults after it has applied the plugins, and this one then switches itself off. */
function nameOutputFolder(context: Context): void {
  for (const { instance, config } of listedPlugins(context, NAME)) {
    const isOwn = context.configs.some(({ value, host }) => value === config && !host);
    const outputs = formsAt(config, 'output');
    const isHidden = config.rest || outputs.some((output) => output.kind !== 'object' || output.rest);
    if (!isOwn || isHidden || formsAt(config, 'output.path').length > 0) continue;
    context.change(instance, `Set \`output.path\` to its default: without it, ${NAME} now does nothing.`, (edit) =>
      edit.set(
        outputs.length > 0 ? config : partWith(config, instance.origin),
        'output.path',
        pathResolve(edit, 'dist'),
        { shared: true },
      ),
    );
  }
}

const outputsOf = ({ project }: Context, config: ObjectValue): (string | undefined)[] => {
  const forms = formsAt(config, 'output.path').map(stringOf);
  return (forms.length > 0 ? forms : ['dist']).map((folder) => folder && path.resolve(project.root, folder));
};

function migratePaths(context: Context, instance: External): void {
  const { project } = context;
  const [first, second] = instance.call?.args ?? [];
  const [options] = objectsIn(second);
  const option = (key: string): Entry | undefined => options && entriesOf(options, key).at(-1);
  const isOn = (key: string): boolean => [option(key)].some((entry) => entry && mayBeOn(entry.value));
  const here = path.dirname((instance.call?.callee.importedAt ?? instance.origin)?.file.path ?? project.root);
  const rootValue = options ? option('root')?.value : second;
  const root = rootValue ? stringOf(rootValue) : here;
  const excluded = stringsOf(option('exclude')?.value);
  if (!excluded) {
    return context.manual(
      instance,
      `${NAME} no longer takes paths, and the files that this one excludes cannot be read.`,
      `Use \`new ${EXPORT}({ cleanOnceBeforeBuildPatterns: ['*', '!kept-file'] })\`, imported by name.`,
    );
  }

  const plugins = listedPlugins(context, NAME).filter((each) => each.instance.identity === instance.identity);
  const outputs = new Set(plugins.flatMap(({ config }) => outputsOf(context, config)));
  const [output] = outputs.size === 1 ? outputs : [];
  const isFixed =
    first?.kind !== 'choice' && !(first?.kind === 'array' && first.items.some((item) => item.value.kind === 'choice'));
  const written = root !== undefined && isFixed ? stringsOf(first) : undefined;
  // The old plugin passed over what was not strictly inside its root.
  const paths = written
    ?.map((each) => path.resolve(root ?? here, each))
    .filter((each) => path.isAbsolute(root ?? '') && ![root, here, project.root].includes(each))
    .filter((each) => isOn('allowExternal') || isInside(root ?? here, each));
  if (paths?.length === 0 && plugins.length > 0) {
    return context.change(
      instance,
      `Removed a ${NAME} that deleted nothing: its paths are not inside its \`root\`.`,
      (edit) => {
        for (const plugin of plugins) edit.remove(plugin.written());
        edit.releases(NAME);
      },
    );
  }

  const file = instance.origin?.file.path ?? here;
  const absolute = (edit: Editor, target: string): NewValue =>
    pathResolve(edit, ownDirname(edit), relativePath(path.dirname(file), target));
  const siblings = context.configs.filter(
    ({ index, value }) =>
      index > 0 && paths?.some((each) => outputsOf(context, value).some((other) => other && isInside(each, other))),
  );
  const isShared =
    siblings.some((config) => plugins.some((plugin) => plugin.config !== config.value)) ||
    (siblings.length > 0 && plugins.length > 1);
  if (paths && isShared && excluded.length === 0 && !isOn('dry') && !paths.some((each) => each.includes('*'))) {
    const message = `${NAME} now cleans when its own config emits, and would delete what the others wrote; the folder is removed at the start instead.`;
    return context.change(instance, message, (edit) => {
      const remove = (target: NewValue): NewValue =>
        code`${edit.importOf('fs', { name: 'fs' })}.rmSync(${target}, { recursive: true, force: true })`;
      const targets = paths.map((each) => absolute(edit, each));
      const body =
        targets.length === 1 ? remove(targets[0]) : code`${targets}.forEach((each) => ${remove(code`each`)})`;
      edit.replace(instance, { apply: code`() => ${body}` });
      edit.releases(NAME);
    });
  }

  context.change(
    instance,
    `${NAME} now exports \`${EXPORT}\` by name, and takes patterns relative to \`output.path\`.`,
    (edit) => {
      const args = argumentsOf(instance);
      const fields: Fields = {};
      const place = (target: string): NewValue =>
        output !== undefined && isInside(output, target) ? relativePath(output, target) : absolute(edit, target);
      const spare = (target: string): NewValue => {
        const pattern = place(target);
        return typeof pattern === 'string' ? `!${pattern}` : code`'!' + ${pattern}`;
      };
      if (paths) {
        const isWhole =
          paths.length === 1 && [output, `${output}/*`, `${output}/**`, `${output}/**/*`].includes(paths[0]);
        const patterns = paths.flatMap((each) =>
          each.includes('*') || (excluded.length === 0 && each !== output)
            ? [place(each)]
            : [place(path.join(each, '*')), ...excluded.map((name) => spare(path.join(each, name)))],
        );
        if (!isWhole || excluded.length > 0) fields.cleanOnceBeforeBuildPatterns = patterns;
      } else {
        const base = option('root') ?? (options ? undefined : args[1]);
        const folder = pathResolve(edit, base ? copyOf(base) : ownDirname(edit), code`each`);
        const parts =
          excluded.length > 0
            ? [code`${folder} + '/*'`, ...excluded.map((name) => code`'!' + ${folder} + ${`/${name}`}`)]
            : folder;
        fields.cleanOnceBeforeBuildPatterns = code`[].concat(${args[0] && copyOf(args[0])}).flatMap((each) => ${parts})`;
      }
      for (const entry of [option('verbose'), option('dry')])
        if (entry && mayBeOn(entry.value)) fields[entry.key] = copyOf(entry);
      if (isOn('allowExternal') && (paths ?? [undefined]).some((each) => !each || !isInside(project.root, each)))
        Object.assign(fields, { dry: fields.dry ?? false, dangerouslyAllowCleanPatternsOutsideProject: true });
      args.forEach((argument, at) => {
        if (at === 0 && Object.keys(fields).length > 0) edit.replace(argument, fields);
        else edit.remove(argument, { comments: 'keep' });
      });
      importByName(edit, instance.call?.callee as External, EXPORT);
    },
  );
}
