import { definePackage } from '#kit';

export default definePackage('autodll-webpack-plugin', {
  retired: "Use `cache: { type: 'filesystem' }`.",
});
