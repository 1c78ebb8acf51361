import type { ObjectExpression } from '@babel/types';
import { code, type Context, copyOf, definePackage, DEV_SERVER, type NewValue, type Origin } from '#kit';
import { codeFilesOf, staticKey, walk } from '#kit/syntax';

/** Keys of a target that are grunt-webpack's own, and not the dev server's. */
const OWN = /^(failOnError|progress|storeStatsTo|keep[aA]live|webpack)$/;

function turnInsideOut(context: Context, { file, node }: Origin & { node: ObjectExpression }): void {
  const inner = node.properties.find((each) => staticKey(each) === 'webpack');
  if (inner?.type !== 'ObjectProperty') return;
  const at = { file, node };
  const config = copyOf({ file, node: inner.value });
  const settings = node.properties.filter((each) => !OWN.test(staticKey(each) ?? ''));
  const message =
    "grunt-webpack now takes the config itself as a target, with the dev server's options in `devServer`.";
  if (settings.length === 0) return context.change(at, message, (edit) => edit.replace(at, config));
  const fields: Record<string, NewValue> = {};
  for (const each of settings) {
    const key = staticKey(each);
    if (each.type !== 'ObjectProperty' || key === undefined)
      return context.manual(at, message, 'Write it as `{ ...config, devServer: { … } }`.');
    fields[key] = copyOf({ file, node: each.value });
  }
  context.change(at, message, (edit) =>
    edit.replace(
      at,
      file.slice(node).includes('\n')
        ? code`{
  ...${config},
  devServer: ${fields}
}`
        : code`{ ...${config}, devServer: ${fields} }`,
    ),
  );
}

export default definePackage('grunt-webpack', {
  releases: [
    { version: '7.0.1', webpack: '5', node: '18.19' },
    { version: '6.0.0', webpack: '5', node: '16.13' },
    { version: '4.0.3', webpack: '5', node: '10.13' },
  ],
  keep: { 5: '>=6' },
  changes: [
    {
      in: 6,
      id: 'grunt-dev-server',
      description: "Gives Grunt's dev server task the config itself, with the server's options in `devServer`.",
      // The dev server's own transforms then find those options.
      stage: 'syntax',
      run(context) {
        for (const file of codeFilesOf(context, /['"]webpack-dev-server['"]\s*:/)) {
          walk(file.root, (node) => {
            if (node.type !== 'ObjectProperty' || staticKey(node) !== DEV_SERVER) return;
            for (const target of node.value.type === 'ObjectExpression' ? node.value.properties : [])
              if (target.type === 'ObjectProperty' && target.value.type === 'ObjectExpression')
                turnInsideOut(context, { file, node: target.value });
          });
        }
      },
    },
  ],
});
