import { describe, expect, test } from 'vitest';
import { createHostProject, HOST_ENV, type HostName } from '../support/hosts.js';

const CODEMOD = `
import { chain, defineCodemod, insertBeforeRule } from 'webpack-codemod';

export default defineCodemod((config, { imports, options, command }) => {
  const rule = { test: /\\.note$/, use: { loader: options.loader, options: { word: options.word } } };
  if (!insertBeforeRule(config, { file: 'src/a.note' }, rule)) config.module.rules.push(rule);
  chain(config).plugin('marker').use(imports('webpack', 'DefinePlugin'), [{ MARKER: JSON.stringify('by-' + command.name) }]);
});
`;

const SHARED = {
  'codemod.mjs': CODEMOD,
  'note-loader.js': `module.exports = function (text) {
    return 'export default ' + JSON.stringify(text.trim() + '-' + this.getOptions().word);
  };`,
  'src/a.note': 'note',
};
const SCRIPT = "import note from './a.note';\nconsole.log(note, MARKER);\n";

const APPS: Record<HostName, Record<string, string>> = {
  'react-scripts': { 'src/index.js': SCRIPT },
  vue: { 'src/main.js': SCRIPT },
  next: {
    'pages/index.js':
      "import note from '../src/a.note';\nexport default function Page() { return <p>{note}{MARKER}</p>; }",
  },
};

describe.each(Object.keys(APPS) as HostName[])('exec with %s', (host) => {
  function setUp() {
    const project = createHostProject(host, { ...SHARED, ...APPS[host] });
    const exec = (...flags: string[]) => {
      const use = ['--use', './codemod.mjs', '-o', `loader=${project.path('note-loader.js')}`];
      return project.run(['exec', ...use, ...flags, '--', ...project.command], { env: HOST_ENV });
    };
    return { project, exec };
  }

  test('the change shows in the built output, and a cached build follows a changed option', () => {
    const { project, exec } = setUp();
    for (const word of ['first', 'second']) {
      const { status, stdout, stderr } = exec('-o', `word=${word}`);
      expect(status, stdout + stderr).toBe(0);
      expect(project.built()).toContain(`note-${word}`);
      expect(project.built()).toContain(`by-${project.command[0]}`);
    }
  });

  test("--dry-run prints the tool's config and builds nothing", () => {
    const { project, exec } = setUp();
    const { status, stdout, stderr } = exec('--dry-run');
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/^\+ +test: \/\\\.note\$\/,$/m);
    expect(stdout).toMatch(/^ +resolve: \{$/m);
    if (host === 'next') expect(stdout).toContain('+++ b/config/client');
    expect(project.built()).toBe('');
  });
});
