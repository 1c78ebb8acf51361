import path from 'node:path';
import { InputError } from '../../source/errors.js';
import { isRecord, readJson, readText } from '../../source/read.js';
import type { Choice, Settings } from '../protocol.js';

const EXAMPLE =
  '"compile": { "config": "webpack.dev.js", "configName": "app", "env": ["a=b"], "mode": "none", "ext": [".vue"] }';

const isText = (value: unknown): boolean => typeof value === 'string';
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const CHECKS = new Map<string, (value: unknown) => boolean>([
  ['config', isText],
  ['configName', isText],
  ['env', isTexts],
  ['ext', isTexts],
  ['mode', (value) => value === 'development' || value === 'production' || value === 'none'],
]);

/** Fills in from package.json what no flag has said. */
export function withStoredChoice(settings: Settings, folder: string): Settings {
  const file = path.join(folder, 'package.json');
  const ours = readJson(file)?.['webpack-codemod'];
  const stored = (isRecord(ours) ? ours.compile : undefined) ?? {};
  if (!isRecord(stored) || !Object.entries(stored).every(([key, value]) => CHECKS.get(key)?.(value))) {
    const line =
      readText(file)
        ?.split(/"compile"\s*:\s*[^\s"]/)[0]
        ?.split('\n').length ?? 1;
    throw new InputError('"compile" has an unknown key or a wrong value.', {
      location: { file, line, column: 1 },
      next: `It looks like this: ${EXAMPLE}`,
    });
  }
  const { config, ...rest } = stored as Choice;
  const flags = Object.entries(settings).filter(([, value]) => value !== undefined);
  return {
    ...rest,
    config: config && path.resolve(folder, config),
    ...Object.fromEntries(flags),
    folder: settings.folder,
  };
}
