// Lets real webpack judge a migration: builds a project in this process, and runs what it emits.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import type { Stats } from 'webpack';
import type { MigrateOptions } from '../../src/migrate/result.js';
import { createProject, type Files, REPOSITORY } from './cli.js';
import { migrateFolder } from './migrate.js';

const MODULES = path.join(REPOSITORY, 'node_modules');

export interface BuildOptions {
  /** webpack's major. Companions are at their webpack 5 versions either way. */
  webpack?: 4 | 5;
  /** Build with Rspack, from rspack.config.js unless `config` names another. */
  rspack?: boolean;
  /** A CommonJS config file. */
  config?: string;
  /** As `--mode`. Without it, the config's own mode, else `none`. */
  mode?: string;
  env?: object;
  /** Packages to find under another name, such as `{ 'webpack-merge': 'webpack-merge-4' }`. */
  aliases?: Record<string, string>;
  /** Return the errors rather than throw them. */
  mayFail?: boolean;
}

/** Builds a copy of the project, which can use every dev dependency of this repository. */
export async function build(source: { root: string }, options: BuildOptions = {}) {
  // A fresh folder keeps Node from serving the config of an earlier build from its cache.
  const project = createProject();
  fs.cpSync(source.root, project.root, { recursive: true });
  linkPackages(project.root, { ...(options.webpack === 4 && { webpack: 'webpack4' }), ...options.aliases });

  const cwd = process.cwd();
  process.chdir(project.root);
  const { stats, output } = await compile(project.root, options).finally(() => process.chdir(cwd));
  const report = stats.toJson({ all: false, errors: true, warnings: true, children: true });
  const [errors, warnings] = [report.errors, report.warnings].map((list): string[] =>
    list.map((each) => each.message ?? each),
  );
  if (errors.length > 0 && !options.mayFail) throw new Error(errors.join('\n\n'));

  const names = fs.existsSync(output) ? fs.readdirSync(output, { recursive: true, encoding: 'utf8' }) : [];
  const files = names.filter((name) => fs.statSync(path.join(output, name)).isFile()).sort();
  const read = (wanted: string | RegExp) => {
    const name = files.find((each) => (typeof wanted === 'string' ? each === wanted : wanted.test(each)));
    if (!name) throw new Error(`The build has no ${wanted}, only ${files.join(', ')}`);
    return fs.readFileSync(path.join(output, name), 'utf8');
  };
  return {
    /** The copy that was built. */
    project,
    errors,
    warnings,
    /** What is in `output.path`. */
    files,
    read,
    /** Runs emitted scripts, in order, in a blank page. */
    run: (scripts: string | RegExp | (string | RegExp)[] = 'main.js', globals: object = {}) =>
      runInPage([scripts].flat().map(read), globals),
  };
}

/** Writes a project, migrates it and builds the result. `migrate.from` is 4 unless a package.json tells. */
export async function migrateAndBuild(files: Files, options: BuildOptions & { migrate?: MigrateOptions } = {}) {
  const project = createProject(files);
  const from = 'package.json' in files ? undefined : 4;
  const { findings } = await migrateFolder(project.root, { from, ...options.migrate });
  return { ...(await build(project, options)), findings, manual: findings.filter(({ kind }) => kind === 'manual') };
}

function linkPackages(root: string, aliases: Record<string, string>) {
  fs.mkdirSync(path.join(root, 'node_modules'), { recursive: true });
  for (const name of new Set([...fs.readdirSync(MODULES), ...Object.keys(aliases)])) {
    const link = path.join(root, 'node_modules', name);
    if (!fs.existsSync(link)) fs.symlinkSync(path.join(MODULES, aliases[name] ?? name), link, 'junction');
  }
}

async function compile(
  root: string,
  { rspack, config = `${rspack ? 'rspack' : 'webpack'}.config.js`, mode, env }: BuildOptions,
) {
  const load = createRequire(path.join(root, 'package.json'));
  const exported = load(path.join(root, config));
  const value = await (typeof exported === 'function' ? exported(env ?? {}, { mode }) : exported);
  const configs = [value].flat().map((each) => ({ ...each, mode: mode ?? each.mode ?? 'none' }));
  const compiler = load(rspack ? '@rspack/core' : 'webpack')(Array.isArray(value) ? configs : configs[0]);
  const stats = await new Promise<Stats>((resolve, reject) =>
    compiler.run((error, result) => (error ? reject(error) : resolve(result))),
  );
  if (compiler.close) await new Promise((resolve) => compiler.close(resolve));
  return { stats, output: (compiler.compilers?.[0] ?? compiler).options.output.path as string };
}

/** Just enough of a browser for webpack's runtime and style-loader. */
function runInPage(scripts: string[], globals: object) {
  const createElement = (tag: string) => ({
    tagName: tag.toUpperCase(),
    attributes: {},
    childNodes: [],
    get firstChild() {
      return this.childNodes[0];
    },
    setAttribute(name, value) {
      this.attributes[name] = value;
    },
    appendChild(child) {
      return this.insertBefore(child);
    },
    insertBefore(child, next?) {
      this.childNodes.splice(next ? this.childNodes.indexOf(next) : Infinity, 0, child);
      return Object.assign(child, { parentNode: this });
    },
  });
  const document = {
    head: createElement('head'),
    body: createElement('body'),
    currentScript: { tagName: 'SCRIPT', src: 'http://site.test/main.js' },
    baseURI: 'http://site.test/',
    createElement,
    createTextNode: (text) => ({ text }),
    querySelector: (selector) => document[selector] ?? null,
    getElementsByTagName: (tag) => [document[tag]].filter(Boolean),
  };
  const logs: unknown[] = [];
  const console = { log: (...values) => logs.push(structuredClone(values.length === 1 ? values[0] : values)) };
  const window = vm.createContext({ document, console, URL, location: new URL(document.baseURI), ...globals });
  vm.runInContext('var window = this, self = this;', window);
  for (const script of scripts) vm.runInContext(script, window);
  const styles = [...document.head.childNodes, ...document.body.childNodes].filter(
    ({ tagName }) => tagName === 'STYLE',
  );
  return {
    window,
    /** What each `console.log` was given: the value, or a list of several. */
    logs,
    /** The text of the page's style elements. */
    css: styles.flatMap(({ childNodes }) => childNodes.map(({ text }) => text)).join('\n'),
  };
}
