// The files that a config's application asks for, and what its rules give each.
import path from 'node:path';
import {
  applicationOf,
  type Context,
  type Effects,
  effectsOf,
  type Import,
  matchTree,
  type Rule,
  rulesOf,
  ruleTreeOf,
  type Subject,
  type WholeConfig,
} from '#kit';

export interface Request extends Subject {
  /** Missing for an entry. */
  by?: Import;
}

export const rulesOfConfigs = (context: Context): Rule[] => context.cached(findRules);

const findRules = ({ evaluations, plan }: Context): Rule[] =>
  evaluations.flatMap(({ configs }) => configs.flatMap((config) => rulesOf(ruleTreeOf(config, plan.from))));

/** Those that go through the config's rules, and lead to a file that exists or plainly has an ending. */
export function requestsOf(context: Context, config: WholeConfig): Request[] {
  const application = applicationOf(context, config);
  const imported = new Set(application.imports.map(({ resource }) => resource));
  const entries = application.files.filter((file) => !imported.has(file) && !/\.(html?|ejs)$/.test(file));
  const imports = application.imports.filter(({ form, file, prefix, loaders, attribute, found, target }) => {
    // What stylesheets and pages import is read by their loaders, with rules of their own.
    const isModule =
      form !== 'stylesheet' && attribute === undefined && (form !== 'url' || /\.(s?css|less)$/.test(file));
    return isModule && prefix === '' && loaders.length === 0 && (found || /^[\w@].*\/.*\.(s?css|less)$/.test(target));
  });
  return [
    ...entries.map((file) => ({ path: file, query: '', issuer: '' })),
    ...imports.map((by) => ({ path: by.resource, query: by.query, issuer: by.file, by })),
  ];
}

export interface Handling extends Effects {
  config: WholeConfig;
  request: Request;
  /** Whether any rule may apply that cannot be seen, or that sets something other than loaders. */
  isOpen: boolean;
}

/** One for each different way in which a config handles its files. */
export const handlingsOf = (context: Context): Handling[] => context.cached(findHandlings);

function findHandlings(context: Context): Handling[] {
  const major = context.plan.from;
  return context.configs.flatMap((config) => {
    const tree = ruleTreeOf(config, major);
    const seen = new Set<string>();
    return requestsOf(context, config).flatMap((request) => {
      const matches = matchTree(tree, request, { major });
      const key = [
        path.extname(request.path),
        request.by?.form,
        ...matches.map(({ node, when }) => `${node.path} ${when.id}`),
      ].join();
      if (seen.has(key)) return [];
      seen.add(key);
      const isOpen = matches.some(({ node }) => node.kind === 'unseen' || node.value.rest);
      return { config, request, isOpen, ...effectsOf(matches, request) };
    });
  });
}
