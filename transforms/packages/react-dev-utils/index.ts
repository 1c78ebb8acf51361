import { definePackage } from '#kit';
import { reactDevCalls } from './calls.js';
import { reactDevLeftovers, reactDevUtils } from './helpers.js';

export default definePackage('react-dev-utils', {
  releases: [{ version: '12.0.1', webpack: '5', node: '14' }],
  keep: { 5: '>=12' },
  changes: [reactDevUtils, reactDevCalls, reactDevLeftovers],
});
