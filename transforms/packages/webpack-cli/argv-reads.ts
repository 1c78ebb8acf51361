// A config that looks at the command line goes wrong silently when a script's flags change.
import type { Node } from '@babel/types';
import { code, type Context, expression, type Origin } from '#kit';
import type { Rewrite } from '#kit/project';
import { ancestorsOf, type SourceFile, staticKey, walk } from '#kit/syntax';

const MODES = new Map([
  ['p', 'production'],
  ['d', 'development'],
]);

/** A host's config sees the host's command line, which stays as it is. */
function configFiles({ evaluations }: Context): SourceFile[] {
  const own = evaluations.filter(({ configs }) => configs.some(({ host }) => !host));
  return [...new Set(own.flatMap(({ files }) => files))];
}

/** Such a config needs the dev server to be started under its own name, which still works. */
export function looksForServerName(context: Context): boolean {
  return configFiles(context).some(({ text }) =>
    /(argv|mainModule|require\.main|npm_lifecycle_script).*dev-server|dev-server.*(argv|mainModule|require\.main)/.test(
      text,
    ),
  );
}

export const isNearArgv = (at: Origin): boolean =>
  ancestorsOf(at)
    .slice(0, 3)
    .some((outer) => /argv|args/.test(at.file.slice(outer)));

export function migrateArgvReads(context: Context, rewrites: Rewrite[]): void {
  for (const file of configFiles(context)) {
    if (!/argv|WEBPACK_DEV_SERVER/.test(file.text)) continue;
    walk(file.root, (node, parent) => {
      if (node.type === 'StringLiteral') flagText(context, file, node, rewrites);
      if (node.type === 'MemberExpression' && !(parent?.type === 'AssignmentExpression' && parent.left === node))
        member(context, file, node, rewrites);
    });
  }
}

function flagText(
  context: Context,
  file: SourceFile,
  node: Extract<Node, { type: 'StringLiteral' }>,
  rewrites: Rewrite[],
): void {
  const rewrite = rewrites.find(
    ({ subject, text }) => subject === node.value && subject.startsWith('-') && !text.split(/[ =]/).includes(subject),
  );
  const at = { file, node };
  if (!rewrite || rewrite.id === 'cli-to-config' || !isNearArgv(at)) return;
  const report = context.as(rewrite.id);
  const word = MODES.get(node.value.slice(1)) ?? (/^--[\w-]+$/.test(rewrite.text) ? rewrite.text : undefined);
  const message = `The config looks for \`${node.value}\`, which the scripts no longer pass.`;
  if (word) report.change(at, `${message} It looks for \`${word}\` instead.`, (edit) => edit.replace(at, word));
  else
    report.manual(
      at,
      message,
      'Pass `--env` with a key of your own, and read it from the `env` argument of a config function.',
    );
}

function member(
  context: Context,
  file: SourceFile,
  node: Extract<Node, { type: 'MemberExpression' }>,
  rewrites: Rewrite[],
): void {
  const key = staticKey(node) ?? '';
  const owner = file.slice(node.object);
  const at = { file, node };
  const mode = MODES.get(key);
  if (mode && owner === 'argv' && rewrites.some(({ subject }) => subject === `-${key}`)) {
    context
      .as('cli-p-d')
      .change(at, `\`-${key}\` is now \`--mode ${mode}\`, so the config tests the mode.`, (edit) =>
        edit.replace(at, code`argv.mode === ${mode}`),
      );
  }
  if (key === 'WEBPACK_DEV_SERVER' && owner === 'process.env' && context.plan.crosses('webpack-dev-server', 4)) {
    context
      .as('cli-serve')
      .change(at, 'The dev server now sets `WEBPACK_SERVE` instead of `WEBPACK_DEV_SERVER`.', (edit) =>
        edit.replace(at, expression('process.env.WEBPACK_SERVE')),
      );
  }
}
