import fs from 'node:fs';
import path from 'node:path';

const COMMANDS = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'microsoft-edge',
  'microsoft-edge-stable',
];
const MAC_APPS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];
const WINDOWS_PROGRAMS = [
  'Google/Chrome/Application/chrome.exe',
  'Chromium/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
];

/** The installed Chrome, Chromium or Edge. CHROME_PATH, where it is set, is the only place to look. */
export function findBrowser(): string | undefined {
  const { CHROME_PATH, PATH = '', HOME = '', LOCALAPPDATA, PROGRAMFILES } = process.env;
  const candidates = [
    ...COMMANDS.flatMap((name) =>
      PATH.split(path.delimiter)
        .filter(path.isAbsolute)
        .map((folder) => path.join(folder, name)),
    ),
    ...MAC_APPS.flatMap((name) =>
      ['/', HOME].map((folder) => path.join(folder, `Applications/${name}.app/Contents/MacOS/${name}`)),
    ),
    ...WINDOWS_PROGRAMS.flatMap((name) =>
      [LOCALAPPDATA, PROGRAMFILES, process.env['PROGRAMFILES(X86)']].flatMap((folder) =>
        folder ? path.join(folder, name) : [],
      ),
    ),
  ];
  return (CHROME_PATH === undefined ? candidates : [CHROME_PATH]).find((file) => fs.existsSync(file));
}
