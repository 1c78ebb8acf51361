import fs from 'node:fs';
import path from 'node:path';
import { digestOf } from '../../src/verify/build/output.js';
import type { Build } from '../../src/verify/build/run.js';
import { Side } from '../../src/verify/copy/side.js';
import type { Compile } from '../../src/verify/probe/protocol.js';
import { createProject, type Files, REPOSITORY, type TestProject } from './cli.js';

/** Links packages of this repository into a project. `webpack=webpack4` gives one another name. */
export function linkPackages(project: TestProject, names: string[]) {
  for (const [name, real = name] of names.map((each) => each.split('='))) {
    const link = project.path(`node_modules/${name}`);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(path.join(REPOSITORY, 'node_modules', real), link, 'junction');
  }
}

/** No install can succeed, and no browser is found. */
export const offline = (project: TestProject) => ({
  npm_config_offline: 'true',
  npm_config_cache: project.path('.cache'),
  CHROME_PATH: '',
});

export interface Made extends Partial<Compile> {
  sources?: Files;
  split?: string[];
  lazy?: string[];
}

/** A build as if it had run. Its one entry is the files whose names have `main`, but for split and lazy ones. */
export function madeBuild(output: Record<string, string | object>, made: Made = {}): Build {
  const { sources = {}, split = [], lazy = [], ...compile } = made;
  const project = createProject();
  const side = new Side(project.path('side'), project.path('app'));
  const prefix = path.relative(project.root, side.root);
  project.write(Object.fromEntries(Object.entries(sources).map(([name, text]) => [path.join(prefix, name), text])));
  const files = Object.entries(output).map(([name, content]) => {
    const bytes = Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));
    const copyOf = Object.keys(sources).filter((source) => sources[source] === content);
    return [name, { name, bytes, digest: digestOf(bytes), copyOf }] as const;
  });
  const entry = Object.keys(output).filter(
    (name) => /main.*\.(js|css)$/.test(name) && ![...split, ...lazy].includes(name),
  );
  const defaults: Compile = {
    configs: [],
    index: 0,
    outputPath: 'dist',
    publicPath: '',
    served: { folders: [] },
    platform: 'web',
    assets: Object.keys(output),
    entries: { main: [...split, ...entry] },
    chunks: [
      { role: 'entry', name: 'main', files: entry },
      { role: 'split', files: split },
      { role: 'lazy', files: lazy },
    ],
    modules: [],
    imports: [],
    contexts: [],
    externals: [],
    errors: [],
    warnings: 0,
  };
  const compiles = [{ ...defaults, ...compile }];
  return {
    side,
    files: new Map(files),
    sources: Object.keys(sources),
    compiles,
    timedOut: false,
    notes: [],
    seconds: 0,
  };
}
