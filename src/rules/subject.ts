// From what a person types to the requests that rules are tried on.
import path from 'node:path';
import { disk } from '../source/disk.js';
import { foldersUp } from '../source/paths.js';
import type { Config } from '../values/config.js';
import { formsAt, formsOf, keysOf } from '../values/entries.js';
import { ALWAYS, asWritten, NEVER } from '../values/guard.js';
import type { Definite } from '../values/value.js';
import { matchCondition, matchRule, type Subject } from './conditions.js';
import type { Rule } from './rule-tree.js';

export function subjectOf(resource: string, cwd: string, issuer?: string): Subject {
  const [, file = '', query = '', fragment = ''] = /^(.[^?#]*)(\?[^#]*)?(#.*)?$/s.exec(resource) ?? [];
  const absolute = path.resolve(cwd, file);
  return {
    path: absolute,
    query,
    fragment,
    issuer: issuer && path.resolve(cwd, issuer),
    description: () => nearestManifest(path.dirname(absolute)),
  };
}

/** The same request, as the bundler that a config is written for sees it. */
export function seenBy({ file }: Pick<Config, 'file'>, subject: Subject): Subject {
  const isRspack = /rspack/.test(path.basename(file.path)) || /['"]@rspack\/(core|cli)['"]/.test(file.text);
  return isRspack ? { ...subject, isRspack } : subject;
}

function nearestManifest(from: string): { folder: string; data: unknown } | undefined {
  for (const folder of foldersUp(from)) {
    try {
      const text = disk().read(path.join(folder, 'package.json')).toString();
      return { folder, data: JSON.parse(text.replace(/^\uFEFF/, '')) };
    } catch {
      // Missing or unreadable: look further up.
    }
  }
  return undefined;
}

/** `.css`, `*.css` or `.svg?raw`, as opposed to a path. */
export function endingOf(file: string): string | undefined {
  return /^\*?(\.[^./\\][^/\\]*)$/.exec(file)?.[1];
}

/** Files with this ending: one in `src`, and one wherever a rule says that it looks for such files. */
export function witnessesOf(ending: string, rules: Rule[], root: string, major: number, issuer?: string): Subject[] {
  const inFolder = (folder: string): Subject => subjectOf(path.join(folder, `file${ending}`), root, issuer);
  const usual = inFolder('src');
  const extension = path.basename(usual.path).slice('file'.length);
  const witnesses = new Map([[usual.path, usual]]);
  for (const rule of rules) {
    const named = ['include', 'resource', 'test']
      .flatMap((key) => formsAt(rule.value, key))
      .flatMap((condition) => placesIn(condition))
      .map((place) => (place.endsWith(extension) ? place : path.join(place, 'file' + extension)))
      .map((file) => ({ ...subjectOf(file, root, issuer), query: usual.query, fragment: usual.fragment }));
    const avoidsUsual = formsAt(rule.value, 'exclude').some(
      (condition) => matchCondition(condition, usual.path, major) === ALWAYS,
    );
    for (const witness of avoidsUsual ? [...named, inFolder('node_modules/package')] : named) {
      if (asWritten(matchRule(rule.value, witness, major)) !== NEVER) witnesses.set(witness.path, witness);
    }
  }
  return [...witnesses.values()];
}

function placesIn(condition: Definite, depth = 0): string[] {
  if (depth > 4) return [];
  const inner = (forms: Definite[]): string[] => forms.flatMap((form) => placesIn(form, depth + 1));
  switch (condition.kind) {
    case 'primitive':
      return typeof condition.value === 'string' && path.isAbsolute(condition.value) ? [condition.value] : [];
    case 'regexp':
      return foldersNamedBy(condition.value);
    case 'array':
      return inner(condition.items.flatMap((item) => formsOf(item.value)));
    case 'object':
      return inner(keysOf(condition).flatMap((key) => (/^(not|exclude)$/.test(key) ? [] : formsAt(condition, key))));
    default:
      return [];
  }
}

/** A guess, which the caller tries on the rule: `/node_modules[\\/](a|b)/` names `node_modules/a`. */
function foldersNamedBy({ source }: RegExp): string[] {
  const plain = source
    .slice(0, 500)
    .replace(/\[[\\/]+\]|\\\/|\\\\/g, '/')
    .replace(/\(\?<?[!=][^)]*\)/g, '')
    .replace(/\((?:\?:)?([^()|]*)[^()]*\)\??/g, '$1');
  return plain.split('|').flatMap((alternative) => {
    const text = alternative.replace(/\.[*+]\??/g, 'x').replace(/\\(\W)/g, '$1');
    const folder = text.endsWith('$') ? text.slice(0, Math.max(0, text.lastIndexOf('/'))) : text;
    if (!/^\^?[\w@/][\w@./ -]*$/.test(folder)) return [];
    return [folder.startsWith('^') ? folder.slice(1) : folder.replace(/^\/+/, '')];
  });
}
