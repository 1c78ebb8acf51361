import { definePackage } from '#kit';

export default definePackage('serviceworker-webpack-plugin', {
  retired: "Use workbox-webpack-plugin's `InjectManifest`.",
});
