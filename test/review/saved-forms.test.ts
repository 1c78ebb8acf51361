import { expect, it } from 'vitest';
import { createProject } from '../support/cli.js';
import { app } from './apps.js';

const config = (rule: string) => `const path = require('path');

module.exports = {
  mode: 'production',
  module: {
    rules: [
      // Café menus
      {
        test: /\\.txt$/,
${rule}
      },
    ],
  },
};
`;
const BEFORE = config(
  "        use: [\n          {\n            loader: './upper-loader.js',\n            query: { loud: true },\n          },\n        ],",
);
const AFTER = BEFORE.replace('query', 'options');

const crlf = (text: string) => text.replaceAll('\n', '\r\n');
const FORMS: Record<string, (text: string) => Buffer | string> = {
  'a BOM': (text) => `\uFEFF${text}`,
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${crlf(text)}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16 without a BOM': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text.replace('menus', '\x93menus\x94 \x85 \x81'), 'latin1'),
  'a BOM before Windows-1252': (text) => Buffer.from(`\xEF\xBB\xBF${text}`, 'latin1'),
  CRLF: crlf,
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'mixed line ends': (text) => text.replace(/;\n/g, ';\r\n'),
  'no final newline': (text) => text.trimEnd(),
  'a shebang': (text) => `#!/usr/bin/env node\n${text}`,
  'Flow annotations': (text) => `// @flow\ntype Name = ?string;\n${text.replace('const path', 'const path: Object')}`,
  'a Windows path': (text) =>
    text.replace('test:', "exclude: ['C:\\\\site\\\\vendor', /node_modules\\\\old/],\n        test:"),
};

it('gives each form the same result as a clean file, and keeps its other bytes', () => {
  const forms = Object.entries(FORMS);
  const filesWith = (text: string) => Object.assign({}, ...forms.map(([name, save]) => app(name, save(text))));
  const configsOf = (snapshot: Record<string, string>) =>
    Object.entries(snapshot).filter(([name]) => name.endsWith('.js'));
  const project = createProject(filesWith(BEFORE));
  expect(project.run(['migrate'])).toMatchObject({ status: 0, stderr: '' });
  expect(configsOf(project.snapshot())).toEqual(configsOf(createProject(filesWith(AFTER)).snapshot()));
});
