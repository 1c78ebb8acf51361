import { definePackage } from '#kit';

export default definePackage('webpack-subresource-integrity', {
  rspack: { unsupported: 'Use `rspack.SubresourceIntegrityPlugin`.' },
});
