// When a mistake is sure to be met, and when a config is all that webpack gets.
import path from 'node:path';
import {
  all,
  ALWAYS,
  and,
  builtConfigs,
  claimOf,
  type Context,
  equalsConstant,
  factsOf,
  formsAt,
  type Guard,
  has,
  implies,
  NEVER,
  stringOf,
  type WholeConfig,
} from '#kit';
import { readText, webpackInvocations } from '#kit/project';

const MODE = /^(process\.env\.NODE_ENV|argv\.mode|webpackEnv)$/;

/**
 * Whether `wrong` holds wherever `given` does, or does so in a plain production or development build.
 * Other mixes of branches may be ones that nobody builds.
 */
export function isSure(config: WholeConfig, given: Guard, wrong: Guard): boolean {
  const modes = [given, wrong].flatMap(factsOf).flatMap((fact) => {
    const value = claimOf(fact)?.value;
    return value && MODE.test(value.identity.name) ? value : [];
  });
  const [own, ...others] = formsAt(config.value, 'mode').map(stringOf);
  const named = /prod|dev/.exec(path.basename(config.file.path))?.[0];
  const usual = ['production', 'development'].filter((mode) =>
    mode.startsWith((others.length === 0 && own) || named || ''),
  );
  return [ALWAYS, ...usual.map((mode) => all(modes.map((value) => equalsConstant(value, mode))))].some((build) => {
    const within = and(and(given, config.when), build);
    return within !== NEVER && implies(within, wrong);
  });
}

/** The configs to which nothing is added before webpack gets them, so that what they lack is really missing. */
export function completeConfigs(context: Context): WholeConfig[] {
  const { project } = context;
  const invocations = webpackInvocations(project);
  const scripts = (project.buildScripts ?? []).map((file) => readText(file) ?? '');
  const isChangedByScript = scripts.some((text) => /\b(plugins|rules|loaders|merge|assign|extend)\b/.test(text));
  return builtConfigs(context).filter(({ file, value }) => {
    const own = invocations.filter(({ configFile }) => configFile === file.path);
    if (
      has(value, 'extends') ||
      own.some(({ args }) => args.some((arg) => /^(--(module|plugin|merge|extends|experiments)|-m$)/.test(arg)))
    )
      return false;
    return (
      own.length > 0 ||
      (!isChangedByScript && /^(webpack|rspack)\.config\.(babel\.)?\w+$/.test(path.basename(file.path)))
    );
  });
}
