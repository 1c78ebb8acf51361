// Finds an import of a name that its module does not export, which webpack warned about and Rspack stops at.
import type { Application, Import } from '#kit';
import { maskScript, SCRIPT } from '#kit/project';

const DECLARED =
  /\bexport\s+(?:declare\s+)?(?:abstract\s+|async\s+)?(?:function\s*\*?|class|(?:const\s+)?enum|namespace|\*\s*as)\s*([\w$]+)/g;
const VARIABLES = /\bexport\s+(?:const|let|var)\s+([{[][^=]*|[\w$]+)/g;
/** The further names of `export const a = 1, b = 2`. */
const FURTHER = /,\s*([\w$]+)\s*=[^=>]/g;

/** What an ES module exports at run time, or undefined when its text does not tell. */
function exportsIn(text: string): Set<string> | undefined {
  const code = maskScript(text);
  if (!/(?<![\w$.])export\b/.test(code) || /\bexport\s*(\*\s*from|=)|\bmodule\.exports\b/.test(code)) return undefined;
  const parts = [
    ...[...code.matchAll(DECLARED), ...code.matchAll(VARIABLES), ...code.matchAll(FURTHER)].map(([, names]) => names),
    ...[...code.matchAll(/\bexport\s*\{([^}]*)\}/g)].map(([, list = '']) => list.replace(/[\w$]+\s+as\s/g, '')),
    /\bexport\s+default\b/.test(code) ? 'default' : '',
  ];
  return new Set(parts.join(' ').match(/[\w$]+/g));
}

function namesTakenBy({ form, names = [], request }: Import, text: string): string[] {
  if (form === 'default') return ['default'];
  if (form !== 'namespace') return names;
  const local = [...text.matchAll(/\*\s*as\s+(\w+)\s+from\s*['"]([^'"]+)/g)].find(
    ([, , from]) => from === request,
  )?.[1];
  return local
    ? [...maskScript(text).matchAll(new RegExp(`(?<![\\w$.])${local}\\.([\\w$]+)`, 'g'))].map(([, name = '']) => name)
    : [];
}

/** TypeScript drops the import of a type, and only a re-export of one can reach the bundler. */
const isDroppedType = (name: string, text: string, source: string): boolean =>
  new RegExp(`\\b(type|interface)\\s+${name.replaceAll('$', '\\$')}\\b`).test(source) &&
  ![...text.matchAll(/\bexport\s*\{([^}]*)\}/g)].some(([, list = '']) => list.split(/[\s,]+/).includes(name));

export function firstMissingExport(application: Application): { use: Import; name: string } | undefined {
  const known = new Map<string, Set<string> | undefined>();
  for (const use of application.allImports) {
    if (!use.found || !SCRIPT.test(use.resource) || !['named', 'default', 'namespace'].includes(use.form)) continue;
    const [text, source] = [application.textOf(use.file), application.textOf(use.resource)];
    if (!known.has(use.resource)) known.set(use.resource, exportsIn(source));
    const offered = known.get(use.resource);
    const name =
      offered && namesTakenBy(use, text).find((each) => !offered.has(each) && !isDroppedType(each, text, source));
    if (name) return { use, name };
  }
  return undefined;
}
