// Holds what the new build did to each file against what the old config's rules say.
import path from 'node:path';
import { evaluateConfig } from '../evaluate/evaluate-config.js';
import { displayName, loaderNameOf } from '../rules/loader-name.js';
import { effectsOf, matchTree } from '../rules/match.js';
import { ruleTreeOf } from '../rules/rule-tree.js';
import { subjectOf } from '../rules/subject.js';
import { relativePath } from '../source/paths.js';
import { type FileChange, Workspace } from '../source/workspace.js';
import { stringOf } from '../values/entries.js';
import { ALWAYS, asWritten, NEVER } from '../values/guard.js';
import type { Recipe } from './build/recipes.js';
import type { BuiltFile, LoaderChange } from './result.js';

export interface OldProject {
  root: string;
  from: number;
  changes: FileChange[];
}

const isPlainType = (type: string | undefined): boolean => !type || /^(javascript|json)/.test(type);

export function loaderChanges({ root, from, changes }: OldProject, recipe: Recipe, files: BuiltFile[]): LoaderChange[] {
  const workspace = new Workspace(changes.flatMap(({ before }) => before ?? []));
  const oldPath = changes.find(({ after }) => after.path === recipe.configFile)?.before?.path ?? recipe.configFile;
  const scenario = { mode: recipe.mode, env: recipe.flags, vars: recipe.vars, assumeUnset: true };
  const { configs } = evaluateConfig(workspace, oldPath, { root, scenario });
  const trees = configs.map((config) => ({ index: config.index, nodes: ruleTreeOf(config, from) }));

  const before = ({ index, resource }: BuiltFile): string[] => {
    const subject = subjectOf(resource, root, path.join(root, 'index.js'));
    const nodes = trees.filter((tree) => tree.index === index).flatMap((tree) => tree.nodes);
    const { loaders, types } = effectsOf(matchTree(nodes, subject, { major: from }), subject);
    const names = loaders.flatMap(({ item, when }) => {
      if (asWritten(when) === NEVER) return [];
      const name = item.name ? (item.name.package ?? displayName(item.name, root)) : 'unknown loader';
      return asWritten(when) === ALWAYS ? name : `${name}?`;
    });
    return [...names, ...types.flatMap(({ value }) => stringOf(value) ?? []).filter((type) => !isPlainType(type))];
  };
  const after = ({ loaders, type }: BuiltFile): string[] => [
    ...loaders
      .map((loader) => loaderNameOf(loader.replace(/\?.*/s, ''), false))
      .map((name) => name.package ?? displayName(name, root)),
    ...(isPlainType(type) ? [] : [type]),
  ];

  const groups = new Map<string, LoaderChange>();
  for (const file of files) {
    const [old, now] = [before(file), after(file)];
    if (couldBe(old, now)) continue;
    const key = `${old.join()} ${now.join()}`;
    const group = groups.get(key) ?? { before: old, after: now, files: [] };
    groups.set(key, group);
    group.files.push(relativePath(root, file.resource));
  }
  return [...groups.values()].map((group) => ({ ...group, files: [...new Set(group.files)].sort() }));
}

function couldBe(old: string[], now: string[]): boolean {
  let at = 0;
  for (const name of old) {
    if (name.replace(/\?$/, '') === now[at]) at += 1;
    else if (!name.endsWith('?')) return false;
  }
  return at === now.length;
}
