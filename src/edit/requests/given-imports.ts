// `--import`: gives the names in CODE their imports, in whichever files the code has gone to.
import path from 'node:path';
import { declarationOf, mentionsOf } from '../../source/bindings.js';
import { InputError } from '../../source/errors.js';
import { relativePath } from '../../source/paths.js';
import type { Workspace } from '../../source/workspace.js';
import { isPackageRequest } from '../../values/requests.js';
import { ChangeSet } from '../change-set.js';
import { importsOf } from '../imports.js';
import { isIdentifier } from '../restyle.js';
import { refuse } from '../targets.js';
import { ValueEditor } from '../value-editor.js';

export interface GivenImport {
  name: string;
  /** A package, or an absolute path. */
  request: string;
  /** The name is that of an export, and not of the module itself. */
  isNamed: boolean;
}

/** `Name=package`, or `{Name}=package` for a named export. */
export function givenImport(text: string, cwd: string): GivenImport {
  const [, braced, plain, request = ''] = /^(?:\{\s*(\S+?)\s*\}|([^=]+))=([^\s'"`]+)$/.exec(text) ?? [];
  const name = braced ?? plain ?? '';
  if (!isIdentifier(name)) {
    throw new InputError(`'${text}' is not NAME=PACKAGE.`, {
      next: "Write it as CopyPlugin=copy-webpack-plugin, or '{VueLoaderPlugin}=vue-loader' for a named export.",
    });
  }
  return {
    name,
    request: isPackageRequest(request) ? request : path.resolve(cwd, request),
    isNamed: braced !== undefined,
  };
}

export const statementOfImport = ({ name, request, isNamed }: GivenImport): string =>
  `import ${isNamed ? `{ ${name} }` : name} from ${JSON.stringify(request)};`;

/** Where a file has the import under another name, the new code takes that name. */
export function addImports(workspace: Workspace, imports: GivenImport[]): void {
  const edit = new ValueEditor();
  for (const { before, after: file } of workspace.changes()) {
    for (const { name, request: given, isNamed } of imports) {
      const relative = relativePath(path.dirname(file.path), given);
      const request = isPackageRequest(given) ? given : relative.startsWith('../') ? relative : `./${relative}`;
      const mentions = mentionsOf(name, { file, node: file.root }).map((node) => ({ file, node }));
      const isNew = !before || mentions.length > mentionsOf(name, { file: before, node: before.root }).length;
      const other = importsOf(file).find(({ local }) => local === name);
      if (isNew && other && isPackageRequest(request) && other.request !== request)
        refuse(
          { file, node: other.node },
          `\`${name}\` stands for ${other.request} in this file.`,
          'Choose another NAME.',
        );
      for (const mention of mentions.filter((each) => !declarationOf(name, each)))
        edit.replace(mention, edit.importOf(request, { name, export: isNamed ? name : undefined }));
    }
  }
  const set = new ChangeSet();
  set.add(edit);
  set.commit(workspace);
}
