// The last stage of a migration holds a config against schemas and lists of options. `lint` asks the same questions.
import type { Check, Context, Mistake, Reporter } from '#kit';
import { readText } from '#kit/project';

const ASKED = ['leftovers', 'companion-options', 'installed-options'];
/** They also tell what they could not read, which is no mistake. */
const IS_MISTAKE = /^[^`]* (rejects|has no option|throws on) /;

export const invalidOption = (transforms: { id: string; run(context: Context): void }[]): Check => ({
  id: 'invalid-option',
  description: "A key or option that the project's version of webpack, a loader or a plugin rejects or ignores.",
  run(context) {
    const found: Mistake[] = [];
    const { plan, project } = context;
    // A script may read a key of its own, and take it out before webpack sees it.
    const scriptWords = new Set((project.buildScripts ?? []).flatMap((file) => readText(file)?.match(/\w+/g) ?? []));
    const reporter: Reporter = {
      change: () => {},
      note: () => {},
      manual(at, message, next) {
        // Experiments come and go within webpack 5, and only its latest schema is at hand.
        if (!IS_MISTAKE.test(message) || message.includes('`experiments')) return;
        if (!scriptWords.has(/no option `(?:[^`]*\.)?(\w+)`/.exec(message)?.[1] ?? ''))
          found.push({ at: [at], message, next });
      },
    };
    // A major that was guessed from the config cannot judge it.
    if (plan.current('webpack')?.version === undefined && !plan.hosted) return [];
    for (const transform of transforms.filter(({ id }) => ASKED.includes(id)))
      transform.run({ ...context, ...reporter, as: () => reporter });
    return found;
  },
});
