import { defineTarget } from '#kit';
import { experimental } from './experimental.js';
import { hook } from './hook.js';
import { scripts } from './scripts.js';
import { version } from './version.js';

export default defineTarget({
  name: 'turbopack',
  title: 'Turbopack',
  versions: 'Next.js 16 → Turbopack',
  takesHost: ({ host }) => host.name === 'Next.js',
  alone: true,
  keepsPackages: true,
  onlyFor: { file: /(^|[\\/])next\.config\.\w+$/, name: 'next.config' },
  transforms: [experimental, hook, scripts, version],
});
