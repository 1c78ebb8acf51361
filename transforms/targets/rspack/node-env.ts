// Rspack's command line gives NODE_ENV a value when it has none. webpack's left it unset.
import path from 'node:path';
import type { Context } from '#kit';
import { babelFiles, isRecord, listFolder, maskScript, readText } from '#kit/project';

type Fits = (value: string) => boolean;

const READ =
  /(?:(['"])(\w+)\1\s*[!=]==?\s*)?process\.env\.NODE_ENV\b(?:\s*([!=]==?|\|\||\?\?|=)\s*(?:(['"])(\w+)\4)?)?/g;

/** What each mention in a script asks of a value that is to act like none. */
function demandsOf(text: string): Fits[] {
  const code = maskScript(text);
  const mentions = [...text.matchAll(READ)].filter(({ 0: whole, index }) =>
    code.startsWith('process', index + whole.indexOf('process')),
  );
  if (mentions[0]?.[3] === '=' && mentions[0][5]) return [];
  return mentions.flatMap(([, , before, operator = '', , after]): Fits[] => {
    if (operator === '=') return [];
    if (before ?? (/^[!=]=/.test(operator) && after)) return [(value) => value !== (before ?? after)];
    return [(value) => value === after];
  });
}

/** The value under which the project's settings act as they did with none, the usual one if that does. */
export function standInForUnset(context: Context, configFile: string | undefined, usual: string): string | undefined {
  const { project, evaluations } = context;
  const texts = evaluations
    .filter(({ file }) => file.path === configFile)
    .flatMap(({ files }) => files.map(({ text }) => text));
  if (texts.some((text) => /^process\.env\.NODE_ENV = ['"]/m.test(text))) return usual;
  const postcss = listFolder(project.root)
    .filter(({ name }) => /^(postcss|tailwind)\.config\./.test(name))
    .map(({ name }) => readText(path.join(project.root, name)) ?? '');
  const babel = context.uses('babel-loader').length > 0 ? babelFiles(project) : [];
  const demands = [...texts, ...postcss, ...babel.flatMap(({ file, data }) => (data ? [] : file.text))].flatMap(
    demandsOf,
  );
  // Babel takes a missing value for `development`.
  const sections = babel.flatMap(({ data }) => (isRecord(data?.env) ? Object.keys(data.env) : []));
  if (sections.includes('development') || babel.some(({ file, data }) => !data && /\benv\s*[(:]/.test(file.text)))
    demands.push((value) => value === 'development');
  demands.push((value) => value === 'development' || !sections.includes(value));
  return [usual, 'development', 'production', 'none'].find((value) => demands.every((fits) => fits(value)));
}
