// webpack's own plugins whose arguments or defaults changed.
import {
  ALWAYS,
  type Code,
  code,
  type Context,
  copyOf,
  crossing,
  entriesOf,
  type Entry,
  expression,
  type External,
  type Fields,
  formsOf,
  has,
  objectsIn,
  type Origin,
  reaching,
  stringOf,
  type Transform,
  verbatim,
  webpackExport,
} from '#kit';
import { webpackInvocations } from '#kit/project';
import { freeNames, hasWrittenArguments, textOf, writtenArguments } from '#kit/syntax';
import { unaryFunctionOf } from './expressions.js';

const COMMON = { versions: 'webpack 4 → 5', stage: 'current', applies: reaching(5) } as const;

/** None where they cannot be told apart, as in a chain's `tap`. */
function argumentsOf({ origin }: External): Origin[] {
  return origin && hasWrittenArguments(origin) ? writtenArguments(origin) : [];
}

/** Two short arrow functions become one; others are called. */
function bothChecks(resource: Entry, context: Entry): Code {
  const [first, second] = [unaryFunctionOf(resource), unaryFunctionOf(context)];
  const canJoin =
    first &&
    second &&
    [first, second].every(({ body }) => body.node.type !== 'BlockStatement') &&
    !freeNames(first.body).includes(second.parameter) &&
    !freeNames(second.body).includes(first.parameter) &&
    first.parameter !== second.parameter;
  if (!canJoin) return code`(resource, context) => ${copyOf(resource)}(resource) && ${copyOf(context)}(context)`;
  const [left, right] = [first, second].map(({ body }) => verbatim(textOf(body)));
  return code`(${expression(first.parameter)}, ${expression(second.parameter)}) => ${left} && ${right}`;
}

function foldCheckContext(context: Context, instance: External): void {
  for (const options of objectsIn(instance.call?.args[0])) {
    const [check] = entriesOf(options, 'checkContext');
    const [resource] = entriesOf(options, 'checkResource');
    if (!check) continue;
    const message = "IgnorePlugin's `checkContext` is now the second parameter of `checkResource`.";
    if (!resource || [check, resource].some(({ site }) => site?.node.type !== 'ObjectProperty')) {
      context.manual(check, message, 'Test both in `checkResource(resource, context)`.');
      continue;
    }
    context.change(check, message, (edit) => {
      edit.replace(resource, bothChecks(resource, check));
      edit.remove(check);
    });
  }
}

export const ignorePlugin: Transform = {
  ...COMMON,
  id: 'w4-ignore-plugin',
  description: 'Gives IgnorePlugin its options as an object.',
  run(context) {
    const message = 'IgnorePlugin now takes `{ resourceRegExp, contextRegExp }`.';
    for (const instance of context.calls('webpack', 'IgnorePlugin')) {
      const [resource, folder] = argumentsOf(instance);
      const forms = formsOf(instance.call?.args[0]);
      foldCheckContext(context, instance);
      if (forms.length === 0 || forms.some(({ kind }) => kind === 'object')) continue;
      const isPattern =
        folder ||
        forms.some(({ kind }) => kind === 'regexp') ||
        (resource && /^(new )?RegExp\b/.test(textOf(resource)));
      if (!isPattern && context.plan.from >= 5) continue;
      if (!isPattern || !resource || resource.node.type === 'SpreadElement') {
        context.manual(
          instance,
          `${message} What it gets here cannot be known.`,
          'If it is a regular expression, pass it as `{ resourceRegExp }`.',
        );
        continue;
      }
      context.change(instance, message, (edit) => {
        edit.replace(resource, { resourceRegExp: copyOf(resource), contextRegExp: folder && copyOf(folder) });
        if (folder) edit.remove(folder);
      });
    }
  },
};

export const watchIgnorePlugin: Transform = {
  ...COMMON,
  id: 'w4-watch-ignore',
  description: 'Gives WatchIgnorePlugin its list as `{ paths }`.',
  run({ calls, change, plan }) {
    for (const instance of calls('webpack', 'WatchIgnorePlugin')) {
      const [paths] = argumentsOf(instance);
      const kinds = formsOf(instance.call?.args[0]).map(({ kind }) => kind);
      if (!paths || kinds.includes('object') || (plan.from >= 5 && !kinds.includes('array'))) continue;
      change(instance, 'WatchIgnorePlugin now takes `{ paths }`.', (edit) =>
        edit.replace(paths, { paths: copyOf(paths) }),
      );
    }
  },
};

export const dllEntryOnly: Transform = {
  ...COMMON,
  id: 'w4-dll-entry-only',
  description: "Keeps every module in DllPlugin's manifest, not only the entry points.",
  applies: crossing(5),
  run({ calls, change }) {
    for (const options of calls('webpack', 'DllPlugin').flatMap(({ call }) => objectsIn(call?.args[0]))) {
      if (has(options, 'entryOnly') || options.rest) continue;
      change(
        options,
        'DllPlugin now lists only its entry points by default, so a build that imports another of its modules would get a second copy.',
        (edit) => edit.set(options, 'entryOnly', false),
      );
    }
  },
};

/** The variables that EnvironmentPlugin has no default for, or undefined when they cannot be listed. */
function requiredVariables({ call }: External): string[] | undefined {
  const [first] = call?.args ?? [];
  if (first?.kind === 'object') return [];
  const items = first?.kind === 'array' ? first.items : call?.args.map((value) => ({ value, when: ALWAYS }));
  const names = items?.map(({ value, when }) => (when === ALWAYS ? stringOf(value) : undefined));
  return names?.every((name) => name !== undefined) ? names : undefined;
}

export const environmentPlugin: Transform = {
  ...COMMON,
  id: 'w4-environment-plugin',
  description: 'Replaces EnvironmentPlugin by DefinePlugin where a variable may be unset, which is now an error.',
  applies: crossing(5),
  run(context) {
    const scripts = webpackInvocations(context.project, 'original');
    const isAlwaysSet = (name: string): boolean =>
      (scripts.length > 0 && scripts.every(({ vars }) => name in vars)) ||
      context.evaluations.every(({ files }) => files.some(({ text }) => text.includes(`\nprocess.env.${name} = `)));
    for (const instance of context.calls('webpack', 'EnvironmentPlugin')) {
      const names = requiredVariables(instance);
      const [first] = argumentsOf(instance);
      const blank = objectsIn(instance.call?.args[0])
        .flatMap((defaults) => entriesOf(defaults))
        .filter(({ key, value }) => value.kind === 'primitive' && value.value === undefined && !isAlwaysSet(key));
      for (const entry of blank)
        context.manual(
          entry,
          `The build now fails when \`${entry.key}\` is unset; webpack 4 only warned.`,
          'Give it a default such as `null`, or set it for every build.',
        );
      if (!names && first && !/Object\.keys\(process\.env\)|^process\.env$/.test(first.file.slice(first.node)))
        context.note(
          instance,
          'EnvironmentPlugin now fails the build when a variable is unset and has no default; webpack 4 only warned.',
        );
      const unsure = names?.find((name) => !isAlwaysSet(name));
      if (!names || unsure === undefined) continue;
      const read = (name: string): string =>
        /^[A-Za-z_]\w*$/.test(name) ? `process.env.${name}` : `process.env[${JSON.stringify(name)}]`;
      const definitions: Fields = Object.fromEntries(
        names.map((name) => [`process.env.${name}`, expression(`JSON.stringify(${read(name)})`)]),
      );
      context.change(
        instance,
        `EnvironmentPlugin would now fail the build when \`${unsure}\` is unset. DefinePlugin leaves it undefined, as before.`,
        (edit) => edit.replace(instance, code`new ${webpackExport(edit, 'DefinePlugin')}(${definitions})`),
      );
    }
  },
};

const PNP = 'pnp-webpack-plugin';

export const pnp: Transform = {
  ...COMMON,
  id: 'w4-pnp',
  description: 'Removes pnp-webpack-plugin, whose job webpack 5 does itself.',
  run(context) {
    const items = ['resolve.plugins', 'resolveLoader.plugins']
      .flatMap((path) => context.writes(path))
      .flatMap(({ entry }) => formsOf(entry.value))
      .flatMap((list) => (list.kind === 'array' ? list.items : []));
    for (const item of items) {
      const isPnp = item.value.kind === 'external' && item.value.package === PNP;
      if (!isPnp) continue;
      context.change(item, `Removed ${PNP}: webpack 5 supports Plug'n'Play itself.`, (edit) => {
        edit.remove(item);
        edit.releases(PNP);
      });
    }
  },
};
