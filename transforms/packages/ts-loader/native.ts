import path from 'node:path';
import {
  applicationOf,
  armOf,
  constantOf,
  type Context,
  type NativeRewrite,
  originOfUse,
  requireOnEveryBranch,
  soleOptionsOf,
  stays,
  withOptions,
  writtenUseItems,
} from '#kit';
import { compilerOptionsOf, InputError } from '#kit/project';
import { type SourceFile, walk } from '#kit/syntax';

export const typescript: NativeRewrite = {
  id: 'native-typescript',
  description: 'Removes ts-loader where it only strips types, which webpack then does itself.',
  // Earlier versions need Node 22 for it.
  since: '5.114.0',
  experimental: true,
  run(context, attempt) {
    for (const item of context.uses('ts-loader')) {
      attempt(originOfUse(item), 'ts-loader', () => {
        const { rule } = item;
        requireOnEveryBranch(item);
        if (writtenUseItems(rule).length > 1 || rule.listKey === 'oneOf')
          stays('other loaders, or later `oneOf` entries, would get the files');
        const isUnchecked = withOptions(
          soleOptionsOf(item),
          (claims) => constantOf(claims.take('transpileOnly')?.value) === true,
        );
        if (!isUnchecked && context.calls('fork-ts-checker-webpack-plugin').length === 0)
          stays('it checks types, and webpack only strips them');
        const { target = 'es5' } = compilerOptionsOf(path.join(context.project.root, 'tsconfig.json')) ?? {};
        if (!/^es(next|202[2-9])$/.test(target)) stays(`it compiles down to ${target}, and webpack only strips types`);
        checkSources(context);
        const configs = context.configs.filter((config) => context.rulesOf(config).includes(rule));
        context.change(originOfUse(item), 'Removed the ts-loader rule: webpack strips types itself.', (edit) => {
          edit.remove(armOf(rule.entry, rule.value));
          // Left on auto, any other rule for .ts files would switch it off.
          for (const { value } of configs) edit.set(value, 'experiments.typescript', true, { shared: true });
          edit.releases('ts-loader');
        });
      });
    }
  },
};

const NEEDS_COMPILING =
  /^(TSEnumDeclaration|TSModuleDeclaration|TSParameterProperty|TSImportEqualsDeclaration|TSExportAssignment|TSTypeAssertion|Decorator)$/;

function checkSources(context: Context): void {
  const { root, workspace } = context.project;
  const files = applicationOf(context).files.filter((file) => /\.[cm]?tsx?$/.test(file));
  if (files.length === 0) stays('its sources were not found');
  const types = new Set<string>();
  const imported = new Map<string, string>();
  for (const file of files.flatMap((each) => workspace.read(each) ?? [])) {
    const name = path.relative(root, file.path);
    if (name.endsWith('x')) stays(`webpack does not compile the JSX of ${name}`);
    walk(rootOf(file, name), (node, parent) => {
      if (NEEDS_COMPILING.test(node.type) && !('declare' in node && node.declare))
        stays(`${name} has syntax, such as an enum, that cannot simply be stripped`);
      if (node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration') types.add(node.id.name);
      const isValueImport =
        node.type === 'ImportSpecifier' &&
        node.importKind !== 'type' &&
        parent?.type === 'ImportDeclaration' &&
        parent.importKind !== 'type';
      if (isValueImport) imported.set(file.slice(node.imported), name);
    });
  }
  const [type, importer] = [...imported].find(([name]) => types.has(name)) ?? [];
  if (type) stays(`${importer} imports the type \`${type}\` without \`import type\``);
}

function rootOf(file: SourceFile, name: string): SourceFile['root'] {
  try {
    return file.root;
  } catch (error) {
    if (error instanceof InputError) stays(`${name} cannot be read`);
    throw error;
  }
}
