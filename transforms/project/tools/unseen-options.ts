// A framework or a preset may run a package of the project's with options that no config shows.
import { majorOf, type Transform } from '#kit';
import { declarationsOf, ownManifest } from '#kit/project';

/** Vue CLI gives these only what `css.loaderOptions` says. */
const IN_VUE_CLI = /^(sass|less|stylus)-loader$/;

export const unseenOptions: Transform = {
  id: 'unseen-options',
  description:
    'For `upgrade`: reports a package whose options change, where a framework or preset may be setting them.',
  stage: 'check',
  onRequest: true,
  run(context) {
    const { plan, project, catalogue, evaluations } = context;
    const hiding = evaluations
      .flatMap(({ configs }) => configs)
      .find(({ host, value }) => host || value.kind !== 'object' || value.rest);
    const manifest = ownManifest(project);
    if (!hiding || !manifest) return;
    for (const { name, changes } of catalogue.values()) {
      if (!/loader$|plugin$|\/webpack$/.test(name) || (plan.has('@vue/cli-service') && IN_VUE_CLI.test(name))) continue;
      // A change's facets belong to later majors than its own.
      const isChanged =
        plan.has(name) &&
        changes.some((change) =>
          plan.passes(name, change.facets ? majorOf(plan.after(name) ?? '0') : (change.in ?? 0)),
        );
      if (!isChanged || context.uses(name).length > 0 || context.calls(name).length > 0) continue;
      const [at] = declarationsOf(manifest, name);
      const message = `No config names \`${name}\`, whose options change, so ${hiding.host ?? 'code that cannot be read'} may be setting it up.`;
      // A bump that is made already cannot be held back.
      if (plan.choice(name)?.range === undefined) context.note(at, message);
      else context.manual(at, message, 'If nothing uses it, remove it; else move it along with what does.');
    }
  },
};
