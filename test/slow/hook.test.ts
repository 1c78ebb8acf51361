import { expect, test } from 'vitest';
import { createHostProject, type HostName } from '../support/hosts.js';

const FILES = {
  'stamp-loader.js': `module.exports = function (text) {
    return text.replace('STAMP', 'stamped-' + this.getOptions().word);
  };`,
  'note-loader.js': "module.exports = (text) => 'export default ' + JSON.stringify(text + '-loaded');",
  'src/a.note': 'note',
  'src/a.module.css': '.box::after { content: "STAMP"; }\n',
};
const IMPORTS = (from: string) => `import note from '${from}/a.note';\nimport styles from '${from}/a.module.css';\n`;

const APPS = {
  vue: { 'src/main.js': `${IMPORTS('.')}console.log(note, styles);\n` },
  next: {
    'pages/index.js': `${IMPORTS('../src')}export default function Page() { return <p className={styles.box}>{note}</p>; }`,
  },
};

test.each(Object.keys(APPS) as HostName[])('changes made with --hook show in what %s builds', (host) => {
  const project = createHostProject(host, { ...FILES, ...APPS[host] });
  const stamp = "{ loader: require.resolve('./stamp-loader.js'), options: { word: 'twice' } }";
  for (const edit of [
    ['insert-use', stamp, '--after', '--loader', 'postcss-loader'],
    ['insert-rule', "{ test: /\\.note$/, use: require.resolve('./note-loader.js') }"],
  ]) {
    const { status, stderr } = project.run(['edit', ...edit, '--hook']);
    expect(status, stderr).toBe(0);
  }
  project.build();

  expect(project.built()).toContain('stamped-twice');
  expect(project.built()).toContain('note-loaded');
});
