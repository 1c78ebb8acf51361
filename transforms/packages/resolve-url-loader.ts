import { definePackage, passing, removed } from '#kit';

export default definePackage('resolve-url-loader', {
  releases: [
    { version: '5.0.0', webpack: '5', node: '12' },
    { version: '3.1.5', node: '6' },
  ],
  keep: { 4: '>=2.3', 5: '>=3' },
  changes: [
    {
      in: 4,
      id: 'resolve-url-options',
      description: 'Removes the options that resolve-url-loader has dropped.',
      options: removed('keepQuery fail attempts includeRoot absolute engine', 'it no longer has this option.'),
    },
    {
      in: 4,
      id: 'resolve-url-join',
      description: 'Reports a `join` that was written for resolve-url-loader 3.',
      applies: passing('resolve-url-loader', 4),
      options: [
        {
          key: 'join',
          manual: 'now gets `(options, loader)`, and its result one object.',
          next: 'Build it with `createJoinFunction`.',
        },
      ],
    },
  ],
});
