// The helpers that an ejected create-react-app keeps. Before 12, they crash on the first warning of webpack 5.
import {
  arraysIn,
  type Context,
  entriesOf,
  type External,
  formsOf,
  has,
  instancesOf,
  listedPlugins,
  optionsOf,
  type PackageChange,
} from '#kit';

const NAME = 'react-dev-utils';
const CHECKER = 'fork-ts-checker-webpack-plugin';
const DROPPED = ['WatchMissingNodeModulesPlugin', 'typescriptFormatter', 'inquirer'];

const isHelper = (value: External | undefined, helper: string): boolean =>
  value?.request.replace(/\.js$/, '') === `${NAME}/${helper}`;

export const reactDevUtils: PackageChange = {
  in: 12,
  id: 'react-dev-utils',
  description: "Removes the helpers that react-dev-utils has dropped, and translates its type checker's options.",
  run(context) {
    for (const { instance, written } of listedPlugins(context, NAME)) {
      if (!isHelper(instance.call?.callee, 'WatchMissingNodeModulesPlugin')) continue;
      const message = 'Removed `WatchMissingNodeModulesPlugin`: webpack 5 watches for missing modules itself.';
      context.change(instance, message, (edit) => edit.remove(written()));
    }
    const checkers = optionsOf(
      instancesOf(context, NAME).filter(({ call }) => isHelper(call?.callee, 'ForkTsCheckerWebpackPlugin')),
    );
    const allCheckers = [...checkers, ...optionsOf(instancesOf(context, CHECKER))];
    for (const entry of allCheckers.flatMap((options) => entriesOf(options, 'formatter'))) {
      if (formsOf(entry.value).some((form) => form.kind === 'external' && isHelper(form, 'typescriptFormatter')))
        context.change(
          entry,
          'Removed `typescriptFormatter`, which is gone: the checker shows code frames itself.',
          (edit) => edit.remove(entry),
        );
    }
    context.catalogue.get(CHECKER)?.migrateOptions?.(context, checkers);
    if (context.plan.from < 5) allowAbsoluteImports(context);
  },
};

export const reactDevLeftovers: PackageChange = {
  in: 12,
  id: 'react-dev-leftovers',
  description: 'Reports imports of the helpers that react-dev-utils has dropped.',
  run(context) {
    const references = context.evaluations.flatMap((evaluation) => evaluation.references);
    for (const helper of DROPPED) {
      for (const { importedAt } of references.filter((each) => isHelper(each, helper)))
        context.manual(importedAt, `${NAME} no longer has \`${helper}\`.`, 'Remove the import and its uses.');
    }
  },
  stage: 'check',
};

/** Babel's helpers and Fast Refresh are imported by absolute path, which webpack 5 first tries below the project's root. */
function allowAbsoluteImports(context: Context): void {
  for (const { entry, owner } of context.writes('resolve.plugins')) {
    const isScoped = arraysIn(entry.value)
      .flatMap(({ items }) => items.flatMap(({ value }) => formsOf(value)))
      .some((form) => form.kind === 'external' && isHelper(form.call?.callee, 'ModuleScopePlugin'));
    if (!isScoped || has(owner, 'preferAbsolute')) continue;
    context.change(
      entry,
      "Added `resolve.preferAbsolute`, or `ModuleScopePlugin` would take Babel's helpers for imports from outside `src`.",
      (edit) => edit.set(owner, 'preferAbsolute', true, { after: entry }),
    );
  }
}
