import { type Context, expression, type Transform, writesOf } from '#kit';
import { type ChainCall, memberAt } from '#kit/syntax';

/** webpack 5's new keys, by part. webpack-chain is older, and has a method for none of them. */
const NEW_KEYS: Record<string, string> = {
  config: 'experiments externalsPresets externalsType ignoreWarnings infrastructureLogging snapshot',
  output:
    'assetModuleFilename chunkFormat chunkLoading chunkLoadingGlobal clean environment hotUpdateGlobal uniqueName',
  optimization: 'chunkIds emitOnErrors innerGraph mangleExports moduleIds realContentHash',
  module: 'generator parser',
  rule: 'dependency descriptionData generator issuerLayer layer mimetype resourceFragment scheme',
  resolve: 'conditionNames exportsFields extensionAlias fallback fullySpecified preferRelative',
  devServer: 'client devMiddleware server setupMiddlewares static watchFiles',
};

export const chainApi: Transform = {
  id: 'chain-api',
  description: "Set webpack 5's keys in a way that webpack-chain passes on",
  versions: 'webpack-chain',
  applies: ({ to }) => to === 5,
  run(context) {
    const chains = new Set(context.objects.flatMap(({ chain }) => chain?.chain ?? []));
    for (const { version, calls } of chains) {
      for (const call of version === 'rspack' ? [] : calls) check(context, call);
    }
  },
};

function check(context: Context, { site, method, on }: ChainCall): void {
  const { file, node } = site;
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return;
  const { property } = node.callee;
  const [first] = node.arguments;
  if (first && NEW_KEYS[on.kind === 'map' ? (on.member?.key ?? '') : on.kind]?.split(' ').includes(method)) {
    context.change(site, `webpack-chain has no \`${method}()\`, so the key now goes through \`set\`.`, (edit) => {
      edit.replace({ file, node: property }, expression('set'));
      edit.insertBeside({ file, node: first }, 'before', method);
    });
  }
  const key = method === 'set' ? writesOf(on.store).find((entry) => entry.site === site)?.key : undefined;
  const member = key !== undefined && key !== 'allowedHosts' && (on.chain.version ?? 6) === 6 && memberAt(on, key);
  if (!member) return;
  context.note(
    site,
    `webpack-chain drops \`set('${key}', …)\` in \`toConfig()\`, so this has no effect. Use \`.${member.item ? `${member.item.method}(name)` : member.property}\` to set it.`,
  );
}
