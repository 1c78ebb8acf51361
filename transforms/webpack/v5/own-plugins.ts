// What the project's own plugins and build scripts read from webpack's objects, held against what the target has.
import type { MemberExpression, Node } from '@babel/types';
import { code, type Context, copyOf, type Origin, reaching, type Transform } from '#kit';
import { ancestorsOf, codeFilesOf, declarationOf, isFunction, parentOf, staticKey, walk } from '#kit/syntax';
import { type Owner, whoLacks } from '../shared/lost-members.js';

const USUAL_NAMES: [RegExp, Owner][] = [
  [/^(child)?compiler$/i, 'compiler'],
  [/^(child)?compilation$/i, 'compilation'],
  [/^(normalModuleFactory|nmf)$/, 'factory'],
];

/** What a hook's handler gets first. */
const GIVEN_BY: [RegExp, Owner][] = [
  [/^((this)?compilation|make|emit|afterEmit|afterCompile|shouldEmit|finishMake)$/i, 'compilation'],
  [/^normalModuleFactory$/, 'factory'],
  [/^(buildModule|succeedModule)$/, 'module'],
];

/** What the first parameter of a function is: a plugin's `apply` gets the compiler, and a handler what its hook gives. */
function givenTo({ file, node }: Origin): Owner | undefined {
  const parent = parentOf({ file, node });
  const named =
    parent?.type === 'AssignmentExpression' ? parent.left : parent?.type === 'ObjectProperty' ? parent : node;
  if (staticKey(named) === 'apply') return 'compiler';
  const hook = parent?.type === 'CallExpression' ? /\.hooks\.(\w+)\.tap\w*$/.exec(file.slice(parent.callee))?.[1] : '';
  return GIVEN_BY.find(([pattern]) => pattern.test(hook ?? ''))?.[1];
}

function ownerOf({ file, node }: Origin): Owner | undefined {
  if (node.type === 'MemberExpression') return staticKey(node) === 'compilation' ? 'compilation' : undefined;
  if (node.type !== 'Identifier') return undefined;
  const { name } = node;
  const takesIt = (outer: Node): boolean =>
    isFunction(outer) && (outer.params as Node[]).some((each) => each.type === 'Identifier' && each.name === name);
  const taker = ancestorsOf({ file, node }).find(takesIt);
  const first = taker && isFunction(taker) ? taker.params[0] : undefined;
  const given = taker && first?.type === 'Identifier' && first.name === name && givenTo({ file, node: taker });
  if (given) return given;
  // The chunks and modules of `toJson()` are plain data, with other keys.
  if (name === 'chunk' || name === 'module') {
    const isOwn = declarationOf(name, { file, node }) !== undefined && !file.text.includes('toJson(');
    const isOfStream =
      taker !== undefined && /\.on\(\s*['"]data['"],\s*$/.test(file.text.slice(0, taker.start ?? 0).slice(-24));
    return isOwn && !isOfStream ? name : undefined;
  }
  return USUAL_NAMES.find(([pattern]) => pattern.test(name))?.[1];
}

/** Whether the code sets the member itself, or asks first whether it is there. */
function isHarmless({ file, node }: Origin): boolean {
  const text = file.slice(node);
  const [parent] = ancestorsOf({ file, node });
  if (parent?.type === 'AssignmentExpression' && parent.left === node) return true;
  if (parent && 'optional' in parent && parent.optional) return true;
  // A test of a plain value, such as `if (module.used)`, is a use: it now goes the other way.
  if (!text.includes('.hooks.') && !file.text.includes(`${text}(`)) return false;
  const asks = (test: Node): boolean =>
    file
      .slice(test)
      .split(text)
      .slice(1)
      .some((rest) => !/^[\w.(]/.test(rest));
  return ancestorsOf({ file, node }).some((outer) =>
    outer.type === 'IfStatement' || outer.type === 'ConditionalExpression'
      ? asks(outer.test)
      : outer.type === 'LogicalExpression' && asks(outer.left),
  );
}

const ARRAY_MEMBER =
  /^(map|filter|find|findIndex|some|every|reduce|slice|sort|concat|includes|indexOf|join|length|\d+)$/;
/** `w4-plugin-api` sees to the first two. Any object has the third, and a config's own `module` the last two. */
const NOT_CHECKED = /^(plugin|apply|toString|parser|generator)$/;
const SETS = /^(chunk\.(files|auxiliaryFiles)|compilation\.(chunks|modules))$/;

function check(context: Context, at: Origin & { node: MemberExpression }): void {
  const { file, node } = at;
  const isHook = staticKey(node.object) === 'hooks' && node.object.type === 'MemberExpression';
  const holder = node.object.type === 'MemberExpression' && isHook ? node.object.object : node.object;
  const owner = ownerOf({ file, node: holder });
  const key = staticKey(node);
  if (!owner || key === undefined || (!isHook && NOT_CHECKED.test(key))) return;
  const name = isHook ? `hooks.${key}` : key;
  const bundler = whoLacks(context.plan, owner, name);
  if (bundler && !isHarmless(at))
    return context.manual(
      at,
      `${bundler} has no \`${owner === 'factory' ? 'normalModuleFactory' : owner}.${name}\`, which this code uses.`,
      `Do the same with ${isHook ? 'a hook that' : 'what'} ${bundler} has, or remove this code.`,
    );
  const user = parentOf(at);
  if (context.plan.target?.name !== 'rspack' || !SETS.test(`${owner}.${name}`) || user?.type !== 'MemberExpression')
    return;
  if (user.object === node && ARRAY_MEMBER.test(staticKey(user) ?? file.slice(user.property)))
    context.change(at, `In Rspack \`${owner}.${name}\` is a Set, without the methods of a list.`, (edit) =>
      edit.replace(at, code`[...${copyOf(at)}]`),
    );
}

export const ownPlugins: Transform = {
  id: 'own-plugins',
  description:
    "Holds the hooks and members that the project's own plugins and build scripts use against the target's types.",
  versions: 'webpack 4 → 5, Rspack',
  stage: 'beyond',
  lastResort: true,
  applies: (plan) => reaching(5)(plan) && (plan.from < 5 || plan.target !== undefined),
  run(context) {
    for (const file of codeFilesOf(context, /compil(er|ation)|\.hooks\.|\b(chunk|module)\b\s*(,|\)|=>| of )/i))
      walk(file.root, (node) => void (node.type === 'MemberExpression' && check(context, { file, node })));
  },
};
