import { definePackage } from '#kit';

export default definePackage('webpack-isomorphic-tools', {
  retired: 'Build the server with webpack too, and use `generator.emit: false` for its assets.',
});
