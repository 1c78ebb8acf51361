// webpack's built-in features, in the place of loaders and plugins. Most of the rewrites are their packages' own.
import { defineTarget, type KnownPackage, type NativeRewrite, stays, Stays, type Target, type Transform } from '#kit';
import { minify } from './minify.js';
import { oldExperiments } from './old-experiments.js';

/** The keys that they write come out in this order. One that is not listed comes last. */
const ORDER = [
  'clean',
  'copy',
  'dotenv',
  'manifest',
  'tsconfig',
  'source-map',
  'css',
  'html',
  'typescript',
  'minify',
  'progress',
  'threads',
  'old-experiments',
].map((feature) => `native-${feature}`);

function transformOf({ id, description, since, experimental, packages, run }: NativeRewrite): Transform {
  return {
    id,
    description: experimental ? `${description} Experimental.` : description,
    versions: `webpack ${since.replace(/\.0$/, '')}, --native`,
    packages,
    onRequest: experimental,
    run: (context) =>
      run(context, (at, subject, convert) => {
        try {
          if (!context.plan.reaches('webpack', since))
            stays(`the built-in feature needs webpack ${since}, and the project has ${context.plan.after('webpack')}`);
          convert();
        } catch (error) {
          if (!(error instanceof Stays)) throw error;
          context.note(at, `${subject} stays, because ${error.message}.`);
        }
      }),
  };
}

const rankOf = ({ id }: Transform): number => (ORDER.includes(id) ? ORDER.indexOf(id) : ORDER.length);

export const nativeTarget = (packages: KnownPackage[]): Target =>
  defineTarget({
    name: 'native',
    title: "webpack's built-in features",
    applies: (plan) => plan.native && plan.to === 5 && !plan.target,
    alongWith: ['dependencies'],
    transforms: [...packages.flatMap(({ native }) => native), minify, oldExperiments]
      .map(transformOf)
      .sort((a, b) => rankOf(a) - rankOf(b)),
  });
