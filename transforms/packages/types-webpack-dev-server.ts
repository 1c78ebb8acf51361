import { definePackage } from '#kit';

export default definePackage('@types/webpack-dev-server', {
  rspack: { unneeded: true },
});
