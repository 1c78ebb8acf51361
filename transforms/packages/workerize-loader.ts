import { definePackage } from '#kit';

export default definePackage('workerize-loader', {
  releases: [{ version: '2.0.2', webpack: '5' }],
  keep: { 5: '>=2' },
  rspack: { unsupported: "Use `new Worker(new URL('./worker.js', import.meta.url))`, with Comlink for the calls." },
});
