import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

/** Lays out in `app` what `react-scripts eject` leaves, from the published package. */
export function writeEjectedApp(version, app, scratch) {
  const tarball = execFileSync('npm', ['pack', '--silent', `react-scripts@${version}`], {
    cwd: scratch,
    encoding: 'utf8',
  });
  execFileSync('tar', ['xzf', tarball.trim()], { cwd: scratch });
  const published = path.join(scratch, 'package');

  for (const folder of ['config', 'scripts'])
    fs.cpSync(path.join(published, folder), path.join(app, folder), { recursive: true });
  for (const name of fs.readdirSync(app, { recursive: true }).filter((each) => each.endsWith('.js'))) {
    const file = path.join(app, name);
    const text = fs.readFileSync(file, 'utf8');
    if (text.includes('@remove-file-on-eject')) fs.rmSync(file);
    else fs.writeFileSync(file, text.replace(/\/\/ @remove-on-eject-begin[^]*?\/\/ @remove-on-eject-end\n/g, ''));
  }

  const { dependencies } = JSON.parse(fs.readFileSync(path.join(published, 'package.json'), 'utf8'));
  const scripts = { start: 'node scripts/start.js', build: 'node scripts/build.js', test: 'node scripts/test.js' };
  fs.writeFileSync(
    path.join(app, 'package.json'),
    `${JSON.stringify({ name: 'app', scripts, dependencies }, null, 2)}\n`,
  );
  fs.mkdirSync(path.join(app, 'src'));
  fs.writeFileSync(path.join(app, 'src/index.js'), "import './index.css';\n\ndocument.title = 'App';\n");
  fs.writeFileSync(path.join(app, 'src/index.css'), 'body {\n  margin: 0;\n}\n');
}
