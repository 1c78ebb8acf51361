import { type Context, majorOf, type Origin, serverOptionsOf, type Transform } from '#kit';
import { hasExport, hasFile, keysIn, reportProblems, webpackPackage } from '#kit/project';
import { mentionsOf, parentOf } from '#kit/syntax';
import { webpackReferences } from '../shared/built-ins.js';
import { checkBuildScripts } from './build-scripts.js';
import { devServerSchema } from './dev-server-schema.js';
import { checkRuleShape } from './rule-shapes.js';
import { checkStaleReads } from './stale-reads.js';
import { reportUnread } from './unread.js';

/** TypeScript and Flow drop an import that only annotations use. */
function importsType({ file, node }: Origin): boolean {
  if (node.type !== 'ImportSpecifier') return false;
  return mentionsOf(node.local.name, { file, node: file.root }).every((mention) =>
    /^(ImportSpecifier|GenericTypeAnnotation|TS(TypeReference|QualifiedName|ExpressionWithTypeArguments))$/.test(
      parentOf({ file, node: mention })?.type ?? '',
    ),
  );
}

function checkImports(context: Context): void {
  const { to, from } = context.plan;
  const seen = new Set<unknown>();
  for (const { request, path, origin, importedAt } of webpackReferences(context)) {
    // An older webpack 5, which the project keeps, has other files than the newest.
    if (request.startsWith('webpack/lib/') && origin === importedAt && from < to && !hasFile(request, to))
      context.manual(
        origin,
        `webpack ${to} has no file \`${request}\`.`,
        "Use one of webpack's public exports instead.",
      );
    if (request !== 'webpack' || path.length === 0 || hasExport(path, to)) continue;
    if (origin && importsType(origin)) continue;
    // Of `webpack.gone.more`, the first read is the one that fails.
    const start = `${origin?.file.path}:${origin?.node.start}`;
    if (seen.has(start)) continue;
    seen.add(start);
    context.manual(
      origin,
      `webpack ${to} does not export \`${path.join('.')}\`.`,
      'Remove it, or use the option that has taken its place.',
    );
  }
}

function checkPluginOptions(context: Context): void {
  const { to } = context.plan;
  const { plugins } = webpackPackage(to);
  for (const { call } of context.calls('webpack')) {
    const name = call?.callee.path.at(-1)?.replace(/^EvalSourceMap/, 'SourceMap') ?? '';
    const [options] = call?.args ?? [];
    if (!options || !Object.hasOwn(plugins, name) || (to < 5 && options.kind !== 'object')) continue;
    reportProblems(context, options, { name: `webpack ${to}`, schema: plugins[name] ?? {} }, name);
  }
}

export const leftovers: Transform = {
  id: 'leftovers',
  description: "Reports what the target's own schemas still reject, and what could not be read.",
  stage: 'check',
  lastResort: true,
  judges: true,
  run(context) {
    const { plan, evaluations } = context;
    reportUnread(context);
    // Rspack has its own keys, and webpack 2 and 3 are not described here.
    if (plan.to < 4 || plan.target) return;
    const webpack = { name: `webpack ${plan.to}`, schema: webpackPackage(plan.to).options };
    for (const { value, when } of evaluations.flatMap(({ configs }) => configs))
      reportProblems(context, value, webpack, '', when);
    if (plan.to >= 5)
      for (const config of context.configs) for (const rule of context.rulesOf(config)) checkRuleShape(context, rule);
    checkImports(context);
    checkBuildScripts(context);
    checkPluginOptions(context);

    const major = majorOf(plan.after('webpack-dev-server') ?? '0');
    const server = { name: `webpack-dev-server ${major}`, schema: devServerSchema(major) };
    for (const { options, isWhole } of major >= 3 ? serverOptionsOf(context) : [])
      if (isWhole) reportProblems(context, options, server, 'devServer');
    checkStaleReads(context, (section) =>
      section === 'devServer' ? keysIn(server.schema) : keysIn(webpack.schema.properties?.[section], webpack.schema),
    );
  },
};
