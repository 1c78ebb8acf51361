import {
  arraysIn,
  type Context,
  copyOf,
  crossing,
  instancesOf,
  listedPlugins,
  optionOf,
  replaceUse,
  stringOf,
  type Transform,
} from '#kit';

export const retiredTools: Transform = {
  id: 'retired-tools',
  description: "Puts happypack's loaders back into their rules, and points out other unmaintained loaders.",
  versions: 'webpack 4 → 5',
  // The loaders that come back have yet to go through the other stages.
  stage: 'syntax',
  applies: crossing(5),
  run(context) {
    for (const item of context.uses()) {
      const advice = context.catalogue.get(item.name?.package ?? '')?.unmaintained;
      if (advice) context.note(item.entry, `${item.name?.package} is no longer maintained. ${advice}`);
    }
    unpackHappypack(context);
  },
};

function unpackHappypack(context: Context): void {
  const plugins = listedPlugins(context, 'happypack');
  for (const instance of instancesOf(context, 'happypack', '')) {
    const id = stringOf(optionOf(instance, 'id')[0]?.value);
    const [loaders] = ['loaders', 'use', 'rules'].flatMap((key) => optionOf(instance, key));
    const items = context.uses('happypack').filter((item) => {
      const own = /\bid=([^&]+)/.exec(item.query ?? '')?.[1] ?? stringOf(optionOf(item, 'id')[0]?.value);
      return own === id;
    });
    const written = plugins.filter((plugin) => plugin.instance.identity === instance.identity);
    const list = arraysIn(loaders?.value)[0]?.items;
    const message = 'happypack is unmaintained, and current loaders do not run in it';
    if (
      !loaders ||
      !list ||
      items.length === 0 ||
      written.length === 0 ||
      instance.origin?.node !== written[0]?.written().node
    ) {
      context.manual(
        instance,
        `${message}.`,
        'Put its loaders back into their rule, after thread-loader if they are slow.',
      );
      continue;
    }
    context.change(instance, `${message}, so they are back in their rule.`, (edit) => {
      for (const item of items) {
        if (!item.list || item.link) replaceUse(edit, item, { value: copyOf(loaders) });
        else {
          for (const entry of list) edit.insert(item.list, copyOf(entry), { before: item.entry });
          edit.remove(item.entry);
        }
      }
      for (const plugin of written) edit.remove(plugin.written());
      edit.releases('happypack');
      context.again();
    });
  }
}
