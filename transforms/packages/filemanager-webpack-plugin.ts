import {
  arraysIn,
  definePackage,
  entriesOf,
  formsAt,
  instancesOf,
  objectsIn,
  type ObjectValue,
  optionsOf,
  type PackageChange,
  passing,
  removed,
  renamed,
  textWithHoles,
  type Value,
} from '#kit';

const NAME = 'filemanager-webpack-plugin';

const events: PackageChange = {
  in: 3,
  id: 'filemanager-events',
  description: "Moves filemanager-webpack-plugin's `onStart` and `onEnd` under `events`.",
  options: [
    renamed({ onStart: 'events.onStart', onEnd: 'events.onEnd' }),
    removed('verbose', 'it now logs through webpack.'),
  ],
};

const oneOrMany = (value: Value): ObjectValue[] =>
  [value, ...arraysIn(value).flatMap(({ items }) => items.map((item) => item.value))].flatMap(objectsIn);

const flatCopies: PackageChange = {
  in: 7,
  id: 'filemanager-flat',
  description: 'Keeps the files that a pattern copies in one folder.',
  // Once the actions stand under `events`.
  stage: 'beyond',
  applies: passing(NAME, 7),
  run(context) {
    const copies = optionsOf(instancesOf(context, NAME))
      .flatMap((options) => [...formsAt(options, 'events.onStart'), ...formsAt(options, 'events.onEnd')])
      .flatMap(oneOrMany)
      .flatMap((actions) => entriesOf(actions, 'copy').flatMap(({ value }) => oneOrMany(value)));
    for (const copy of copies) {
      const spansFolders = formsAt(copy, 'source').some((source) => /\*\*|[*{].*\//.test(textWithHoles(source) ?? ''));
      if (spansFolders && formsAt(copy, 'options.flat').length === 0)
        context.change(copy, 'Set `flat`: the copies would now keep their folders.', (edit) =>
          edit.set(copy, 'options.flat', true),
        );
    }
  },
};

export default definePackage('filemanager-webpack-plugin', {
  releases: [{ version: '2.0.5', webpack: '5' }],
  knownThrough: 10,
  keep: { 5: '>=2' },
  changes: [events, flatCopies],
});
