import path from 'node:path';
import { type Context, formsAt, listed } from '#kit';
import {
  declaredNames,
  type Manifest,
  manifestUses,
  namesPackage,
  ownManifest,
  relativePath,
  type TextFile,
  textFilesOf,
} from '#kit/project';

/** The declared packages that the migration has made unnecessary and that nothing else uses. */
export function removablePackages(
  context: Context,
  manifest: Manifest,
  inConfigs: ReadonlyMap<string, unknown>,
): Set<string> {
  const { plan, project, packages } = context;
  const declared = declaredNames(manifest);
  const edited = project.workspace
    .changes()
    .flatMap(({ before }) => (before && before.path !== manifest.file.path ? before : []));
  const shortNames = plan.from < 2;
  const isCandidate = (name: string): boolean =>
    packages.released.has(name) ||
    (name === 'node-sass' && plan.replacesNodeSass) ||
    (plan.from < 5 && plan.to === 5 && context.catalogue.get(name)?.retired !== undefined && !isFoundByName(name)) ||
    (/-(loader|plugin)$/.test(name) && edited.some((file) => namesPackage(file, name, shortNames)));

  const configFiles = new Set(context.evaluations.flatMap((evaluation) => evaluation.files.map((file) => file.path)));
  const isUsed = (name: string): boolean =>
    packages.needed.has(name) ||
    manifestUses(project, name) ||
    context.cached(projectFiles).some((file) => namesPackage(file, name, shortNames && !configFiles.has(file.path)));

  const removed = new Set(declared.filter((name) => !inConfigs.has(name) && isCandidate(name) && !isUsed(name)));
  const staying = declared.filter((name) => !removed.has(name));
  for (const name of removed) {
    // Nearly every loader has webpack as a peer, and works without it under Rspack.
    const isPeerOf = (other: string): boolean =>
      !/^(webpack|node-sass)/.test(name) &&
      !plan.choice(other)?.release &&
      plan.current(other)?.peers?.[name] !== undefined;
    if (staying.some((other) => context.catalogue.get(name)?.loadedBy?.includes(other) || isPeerOf(other)))
      removed.delete(name);
  }
  return removed;
}

const projectFiles = (context: Context): TextFile[] => textFilesOf(context.project, outputsOf(context));

const MAX_PLACES = 3;

/** Completes "the project still uses it". */
export function whereUsed(context: Context, name: string): string {
  const { project, plan, evaluations, catalogue } = context;
  const files = [...evaluations.flatMap((evaluation) => evaluation.files), ...context.cached(projectFiles)];
  const names = (path: string, text: string): boolean => namesPackage({ path, text }, name, plan.from < 2);
  const places = new Set(
    files.flatMap(({ path, text }) => {
      const line = names(path, text) && text.split('\n').findIndex((each) => names(path, each)) + 1;
      return line === false ? [] : `\`${relativePath(project.root, path)}${line ? `:${line}` : ''}\``;
    }),
  );
  if (manifestUses(project, name)) places.add('a script or setting of package.json');
  const more = places.size > MAX_PLACES ? ` and ${places.size - MAX_PLACES} more` : '';
  if (places.size > 0) return `, in ${[...places].slice(0, MAX_PLACES).join(', ')}${more}`;
  if (isFoundByName(name)) return ': Karma loads every package that is called so';
  const manifest = ownManifest(project);
  const users = (manifest ? declaredNames(manifest) : []).filter(
    (other) => catalogue.get(name)?.loadedBy?.includes(other) || plan.current(other)?.peers?.[name] !== undefined,
  );
  return users.length > 0 ? `, through ${listed(users)}` : '';
}

/** Karma loads whatever is called so. */
const isFoundByName = (name: string): boolean => name.startsWith('karma-');

function outputsOf({ configs, project }: Context): string[] {
  return configs
    .flatMap(({ value }) => formsAt(value, 'output.path'))
    .flatMap((form) =>
      form.kind === 'primitive' && typeof form.value === 'string' ? path.resolve(project.root, form.value) : [],
    );
}
