// The new build, told config by config.
import path from 'node:path';
import { Workspace } from '../source/workspace.js';
import type { Package } from './build/plan.js';
import { recipesOf } from './build/recipes.js';
import { isInPackage } from './compare/names.js';
import { loaderChanges, type OldProject } from './loader-changes.js';
import type { BuiltFile, Verification } from './result.js';
import type { Verified } from './verifier.js';

export function verificationsOf(builds: Verified[], project: Package, old: OldProject): Verification[] {
  return recipesOf({ ...project, workspace: new Workspace() }).flatMap((recipe) => {
    const config = recipe.configFile;
    const covering = builds.filter(
      ({ result }) => result.configs.includes(config) || (result.failure && result.configs.length === 0),
    );
    const build = covering.find(({ result }) => result.failure) ?? covering.find(({ result }) => result.after);
    if (!build) return [];
    const { script = recipe.script, failure, configs } = build.result;
    const compiles = build.compiles.filter((compile) => configs.length === 1 || compile.configs.includes(config));
    const files = compiles.flatMap(({ index, modules }) =>
      modules.flatMap(({ file, query, loaders, type }): BuiltFile[] => {
        // Requests that loaders make for themselves say nothing about the rules.
        if (!loaders || isInPackage(file) || /^\?(vue|svelte)\b/.test(query)) return [];
        return [{ index, resource: path.resolve(project.root, file) + query, loaders, type }];
      }),
    );
    // A process that loads several configs does not tell which of them a compiler has.
    const isCertain = compiles.every((compile) => compile.configs.length <= 1);
    return {
      config,
      script,
      failure: failure && { step: failure.step, messages: failure.messages },
      warnings: compiles.reduce((sum, { warnings }) => sum + warnings, 0),
      files: new Set(files.map(({ resource }) => resource)).size,
      changes: failure || !isCertain ? [] : loaderChanges(old, recipe, files),
    };
  });
}
