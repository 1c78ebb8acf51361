import { definePackage } from '#kit';

export default definePackage('webpack', {
  releases: [
    {
      version: '5.113.0',
      webpack: '5',
      node: '10.13',
      pins: [{ name: 'node-releases', version: '2.0.44', below: '18' }],
    },
    { version: '4.47.0', webpack: '4', node: '6.11.5' },
    { version: '3.12.0', webpack: '3', node: '4.3' },
    { version: '2.7.0', webpack: '2', node: '4.3' },
    { version: '1.15.0', webpack: '1' },
  ],
  // No peer asks for more, and later releases also minify copied pages and stylesheets.
  forPeers: ['5.101.3'],
  bad: [
    {
      // 5.113 has the fault too, but uses that minifier only under `experiments.futureDefaults`.
      versions: '5.114.x',
      why: 'its default minifier miscompiles react-dom 16 to 18, so that the build passes and the page stays blank',
    },
  ],
  keep: { 2: '2', 3: '3', 4: '4', 5: '5' },
  rspack: { builtIn: true },
});
