import { definePackage } from '#kit';

export default definePackage('script-loader', {
  unmaintained: "imports-loader with `wrapper: 'window'` does the same.",
});
