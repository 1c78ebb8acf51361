// The statements of a hook that leave no trace in the config: calls with other effects, writes elsewhere, dead code.
import type { Node } from '@babel/types';
import { formsOf, type HookRun, type Origin, type UnseenCall, writesOf } from '#kit';
import { ancestorsOf, contains, isFunction, parentOf, unwrap, walk } from '#kit/syntax';
import { excerpt, type Translation, Untranslatable } from './translation.js';
import { whyUnnecessary } from './tuning.js';

/** Node's functions that only give a value. */
const PURE = /^(path|url|querystring|util|os|crypto|module)$/;
const READS = /^(exists|read|stat|lstat|realpath|access)\w*Sync$/;

const OUTSIDE = /^(void |await )?((require|import)\([^()]*\);?$|(Object\.\w+\(\s*)?(process\.env|global|globalThis)\b)/;

const NEVER_CALLED = new Untranslatable(
  'Turbopack never calls the hook, so this would no longer run',
  'Move it to a script that runs before the build, such as `prebuild`, and run the migration again.',
);

export function accountForStatements(t: Translation, run: HookRun): void {
  if (run.throws || t.evaluation.unsure) {
    const why = t.evaluation.unsure ?? 'it throws on some branch, or reads a part of the config that is not known here';
    t.manual(
      run.entry,
      'the hook',
      new Untranslatable(why, 'Translate that part by hand, take it out of the hook, and run the migration again.'),
    );
  }
  const isReported = (at: Origin | undefined): boolean =>
    t.accounts.some(
      (each) =>
        each.outcome === 'manual' &&
        each.at !== run.entry.site &&
        at &&
        each.at?.file === at.file &&
        (contains(each.at.node, at.node) || contains(at.node, each.at.node)),
    );
  for (const call of run.calls) if (!isReported(call.at)) accountForCall(t, run, call);

  const written = new Set(
    [...run.before.keys(), ...run.made]
      .flatMap((value) => (value.kind === 'object' ? writesOf(value) : value.items))
      .map(({ site }) => site?.node),
  );
  for (const { file, node: body } of new Map(run.functions.map((each) => [each.node, each])).values()) {
    walk(body, (node) => {
      const at = { file, node };
      if (node !== body && isFunction(node)) return false;
      const isWrite =
        (node.type === 'AssignmentExpression' && unwrap(node.left).type === 'MemberExpression') ||
        (node.type === 'UnaryExpression' && node.operator === 'delete');
      if (node.type === 'ExpressionStatement' && /^console\./.test(file.slice(node))) {
        t.unnecessary(at, excerpt(at), 'it only prints');
        return false;
      }
      // Loading a file for its own sake, or writing to a global, leaves no mark on any value that is followed.
      if (node.type === 'ExpressionStatement' && OUTSIDE.test(file.slice(node)))
        t.manual(at, excerpt(at), NEVER_CALLED);
      else if (isWrite && !written.has(node) && !isReported(at)) accountForUntraced(t, run, at);
      else if (node.type === 'ExpressionStatement' && !t.evaluation.reached.has(node))
        accountForUntraced(t, run, { file, node: node.expression });
      else return true;
      return false;
    });
  }
}

function accountForCall(t: Translation, run: HookRun, { callee, args, at, isNew, discarded }: UnseenCall): void {
  const getsConfig = args
    .flatMap(formsOf)
    .some((arg) => (arg.kind === 'object' || arg.kind === 'array') && run.before.has(arg));
  const why = whyUnnecessary(callee.identity.name.split('.').slice(1));
  if (callee.kind === 'unknown' && callee.host && why) return t.unnecessary(at, excerpt(at), why);
  if (callee.kind === 'external') {
    if (
      PURE.test(callee.package) ||
      READS.test(callee.path.at(-1) ?? '') ||
      /^(webpack-merge|lodash)/.test(callee.package)
    )
      return;
    if (isNew && !discarded && !getsConfig) return;
  }
  if (getsConfig)
    return t.manual(at, excerpt(at), new Untranslatable('it hands the config to code that cannot be read'));
  // A result that is kept is judged where it is used, unless getting it may be the point.
  if (discarded || (callee.kind === 'external' && /^(fs|fs-extra)$/.test(callee.package)))
    t.manual(at, excerpt(at), NEVER_CALLED);
}

function accountForUntraced(t: Translation, run: HookRun, at: Origin): void {
  const { file, node } = at;
  // `config.resolve ??= {}` and its like only make sure of what Next.js has made already.
  if (node.type === 'AssignmentExpression' && /^(\s|[{}[\],]|\w+:)*$/.test(file.slice(unwrap(node.right)))) return;
  const target =
    node.type === 'AssignmentExpression' ? node.left : node.type === 'UnaryExpression' ? node.argument : node;
  const why = whyUnnecessary(
    /^[\w$.?!]*/
      .exec(file.slice(target))?.[0]
      .split(/[?!]?\./)
      .slice(1) ?? [],
  );
  if (why) return t.unnecessary(at, excerpt(at), why);
  if (isOtherArm(t, run, at)) return t.unnecessary(at, excerpt(at), 'Next.js 16 never takes this branch');

  t.manual(
    at,
    excerpt(at),
    new Untranslatable('what it changes is no part of the config that has a counterpart there'),
  );
}

/** The arm of an `if` that is there for a config of another shape, such as `externals` that are no list. */
function isOtherArm({ evaluation: { reached } }: Translation, run: HookRun, at: Origin): boolean {
  const ancestors = ancestorsOf(at);
  const end = ancestors.findIndex(isFunction);
  const owner = ancestors[end] as Node;
  // In a loop over Next's rules, another rule than those of the stand-in may take it.
  const isLoop = ancestors.slice(0, end).some(({ type }) => /^(For|While|DoWhile)/.test(type));
  if (isLoop || (parentOf({ ...at, node: owner })?.type === 'CallExpression' && owner !== run.functions[0]?.node))
    return false;
  return ancestors.slice(0, end).some((node) => {
    if (node.type !== 'IfStatement' || !node.alternate) return false;
    const arms = [node.consequent, node.alternate];
    return arms.some((arm) => reached.has(arm)) && arms.some((arm) => !reached.has(arm) && contains(arm, at.node));
  });
}
