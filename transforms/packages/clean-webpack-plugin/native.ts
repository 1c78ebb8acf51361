import path from 'node:path';
import {
  constantOf,
  type Context,
  copyOf,
  formsAt,
  type NativeRewrite,
  pluginToKey,
  stays,
  stringOf,
  toPlain,
  unlessEmpty,
  type WholeConfig,
  withOptions,
} from '#kit';
import { isInside } from '#kit/project';

export const clean: NativeRewrite = {
  id: 'native-clean',
  description: 'Replaces clean-webpack-plugin with `output.clean`.',
  since: '5.20.0',
  run: pluginToKey({
    plugins: ['clean-webpack-plugin'],
    key: 'output.clean',
    translate(plugin, context, configs) {
      if (configs.some((config) => sharesFolder(context, config)))
        stays('another config of the same build writes to its folder');
      return withOptions(plugin.call?.args[0], (claims) => {
        claims.take('verbose');
        const dry = claims.take('dry');
        const patterns = claims.take('cleanOnceBeforeBuildPatterns');
        const keep = patterns && keptBy(toPlain(patterns.value));
        return unlessEmpty({ dry: dry && constantOf(dry.value) !== false ? copyOf(dry) : undefined, keep }, true);
      });
    },
  }),
};

/** `['**\/*', '!a']` keeps `a`. */
function keptBy(patterns: unknown): RegExp | undefined {
  const [first, ...rest] = Array.isArray(patterns) ? (patterns as unknown[]) : [];
  const names = rest.map((pattern) => /^!([\w./-]+?)(\/\*\*(\/\*)?)?$/.exec(String(pattern))?.[1]);
  if (first !== '**/*' || names.includes(undefined))
    stays('`output.clean` cleans the whole output folder, and keeps only plain names');
  const alternatives = [...new Set(names)].map((name) => name?.replace(/[./]/g, '\\$&'));
  return alternatives.length > 0 ? new RegExp(`^(${alternatives.join('|')})(\\/|$)`) : undefined;
}

function sharesFolder({ configs, project }: Context, config: WholeConfig): boolean {
  const foldersOf = ({ value }: WholeConfig): (string | undefined)[] => {
    const forms = formsAt(value, 'output.path');
    return forms.length > 0 ? forms.map(stringOf) : [path.join(project.root, 'dist')];
  };
  const others = configs.filter(({ file, index }) => file === config.file && index !== config.index).flatMap(foldersOf);
  return foldersOf(config).some((own) =>
    others.some((other) => own === undefined || other === undefined || isInside(own, other)),
  );
}
