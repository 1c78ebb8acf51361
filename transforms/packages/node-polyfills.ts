// The packages that stand in for Node's core modules in a browser.
import { definePackage } from '#kit';
import type { Release } from '#kit/project';

const RELEASES: Record<string, Release> = {
  assert: { version: '2.1.0' },
  'browserify-zlib': { version: '0.2.0' },
  // The last that is written in ES5. Babel does not usually see node_modules.
  buffer: { version: '5.7.1' },
  'console-browserify': { version: '1.2.0' },
  'constants-browserify': { version: '1.0.0' },
  'crypto-browserify': { version: '3.12.1' },
  'domain-browser': { version: '1.2.0' },
  events: { version: '3.3.0' },
  'https-browserify': { version: '1.0.0' },
  'os-browserify': { version: '0.3.0' },
  'path-browserify': { version: '1.0.1' },
  process: { version: '0.11.10' },
  punycode: { version: '1.4.1' },
  'querystring-es3': { version: '0.2.1' },
  'readable-stream': { version: '2.3.8' },
  'stream-browserify': { version: '3.0.0' },
  'stream-http': { version: '3.2.0' },
  string_decoder: { version: '1.4.0' },
  'timers-browserify': { version: '2.0.12' },
  'tty-browserify': { version: '0.0.1' },
  url: { version: '0.11.4' },
  util: { version: '0.12.5' },
  'vm-browserify': { version: '1.1.2' },
};

export default Object.entries(RELEASES).map(([name, release]) =>
  definePackage(name, { releases: [release], keep: { 5: '*' } }),
);
