import type { Node } from '@babel/types';
import { type Context, expression, formsOf, type Origin, reaching, type Transform, type Value, verbatim } from '#kit';
import { isFunction, mentionsOf, parentOf } from '#kit/syntax';

const MESSAGE = 'A function in `externals` now takes `({ context, request }, callback)`.';

function functionsIn(value: Value, depth = 0): Origin[] {
  return formsOf(value).flatMap((form) => {
    if (form.kind === 'array' && depth < 4) return form.items.flatMap((item) => functionsIn(item.value, depth + 1));
    return form.kind === 'function' && form.origin ? [form.origin] : [];
  });
}

function isCalledByName({ file, node }: Origin): boolean {
  const owner = node.type === 'FunctionDeclaration' ? node : parentOf({ file, node });
  const id = owner && 'id' in owner ? (owner.id as Node | null) : undefined;
  if (id?.type !== 'Identifier') return false;
  return mentionsOf(id.name, { file, node: file.root }).some((mention) => {
    const parent = parentOf({ file, node: mention });
    return parent?.type === 'CallExpression' && parent.callee === mention;
  });
}

function migrateFunction(context: Context, at: Origin): void {
  const { file, node } = at;
  if (!isFunction(node) || node.params.length !== 3) return;
  const [folder, request] = node.params;
  const usesArguments = mentionsOf('arguments', at).length > 0;
  if (folder?.type !== 'Identifier' || request?.type !== 'Identifier' || usesArguments || isCalledByName(at))
    return context.manual(at, MESSAGE, 'Change its parameters, and the code that passes or reads them.');
  const used = Object.entries({ context: folder, request }).filter(
    ([key, { name }]) => key === 'request' || mentionsOf(name, { file, node: node.body }).length > 0,
  );
  const pattern = used.map(([key, { name }]) => (key === name ? key : `${key}: ${name}`)).join(', ');
  const type = request.typeAnnotation ? `: { ${used.map(([key]) => `${key}: string`).join('; ')} }` : '';
  context.change(at, MESSAGE, (edit) => {
    edit.replace({ file, node: folder }, type ? verbatim(`{ ${pattern} }${type}`) : expression(`{ ${pattern} }`));
    edit.remove({ file, node: request });
  });
}

export const externalsFunction: Transform = {
  id: 'w4-externals-function',
  description: 'Gives functions in `externals` the parameters `({ context, request }, callback)`.',
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run(context) {
    for (const { entry } of context.writes('externals'))
      for (const at of functionsIn(entry.value)) migrateFunction(context, at);
  },
};
