import { definePackage } from '#kit';

export default definePackage('webpack', {
  releases: [
    { version: '5.114.1', webpack: '5', node: '10.13' },
    { version: '4.47.0', webpack: '4', node: '6.11.5' },
    { version: '3.12.0', webpack: '3', node: '4.3' },
    { version: '2.7.0', webpack: '2', node: '4.3' },
    { version: '1.15.0', webpack: '1' },
  ],
  keep: { 2: '2', 3: '3', 4: '4', 5: '5' },
  rspack: { builtIn: true },
});
