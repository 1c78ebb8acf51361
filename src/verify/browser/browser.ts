// Opens pages in the installed browser, cut off from everything but the build.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser as Driven, BrowserContext } from 'playwright-core';
import { clearAtEnd, type ScratchFolder, scratchFolder } from '../../process/leftovers.js';
import { ORIGIN } from '../compare/site.js';
import { answerFor, Server, type Visit } from './server.js';
import { SNAPSHOT, type Snapshot } from './snapshot.js';

export interface Sight extends Snapshot {
  /** Uncaught ones. */
  errors: string[];
  loggedErrors: string[];
  printed: string[];
  /** Requests for the site's own files. */
  failed: string[];
  /** Requests to other sites. */
  blocked: string[];
}

/** The page's timers run this far, as fast as they can, and wait while a request is open. */
const VIRTUAL_MS = 3000;
const SETTLE_LIMIT_MS = 8000;
const LOAD_LIMIT_MS = 45_000;

const CUT_OFF = [
  '--proxy-bypass-list=<-loopback>',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--disable-quic',
];

const within = <T>(ms: number, work: Promise<T>): Promise<T | undefined> =>
  Promise.race([work, sleep(ms, undefined, { ref: false })]);

export class Browser {
  private constructor(
    private readonly driven: Driven,
    private readonly server: Server,
    private readonly folder: ScratchFolder,
    private readonly kill: () => void,
  ) {}

  static async launch(executablePath: string): Promise<Browser> {
    const { chromium } = await import('playwright-core');
    const [server, folder] = [new Server(), scratchFolder('browser')];
    const args = [`--proxy-server=http://127.0.0.1:${await server.listen()}`, ...CUT_OFF];
    // Chrome makes a socket in its temporary folder, and a socket's path has to be short.
    const env = { ...process.env, TMPDIR: folder.path.length > 60 ? '/tmp' : folder.path };
    // The driver makes its folders in the temporary one, and would leave them there if we are stopped.
    const variable = process.platform === 'win32' ? 'TEMP' : 'TMPDIR';
    const earlier = process.env[variable];
    process.env[variable] = folder.path;
    try {
      const driven = await chromium.launch({
        executablePath,
        args,
        env,
        handleSIGINT: false,
        handleSIGTERM: false,
        handleSIGHUP: false,
      });
      const { processInfo } = await (await driven.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
      const pid = processInfo.find(({ type }) => type === 'browser')?.id;
      return new Browser(driven, server, folder, pid ? clearAtEnd({ pid }) : () => {});
    } catch (error) {
      server.close();
      folder.remove();
      throw new Error(`${path.basename(executablePath)} did not start (${(error as Error).message.split('\n')[0]})`, {
        cause: error,
      });
    } finally {
      if (earlier === undefined) delete process.env[variable];
      else process.env[variable] = earlier;
    }
  }

  /** Gives nothing for a page that hangs or keeps leaving. */
  async open(visit: Visit): Promise<Sight | undefined> {
    this.server.visit = visit;
    const context = await this.driven.newContext({ serviceWorkers: 'block', acceptDownloads: false });
    try {
      return await within(
        LOAD_LIMIT_MS,
        look(context, visit).catch(() => undefined),
      );
    } finally {
      await within(
        SETTLE_LIMIT_MS,
        context.close().catch(() => {}),
      );
    }
  }

  async close(): Promise<void> {
    const closed = this.driven.close().catch(() => {});
    this.kill();
    await within(SETTLE_LIMIT_MS, closed);
    this.server.close();
    this.folder.remove();
  }
}

async function look(context: BrowserContext, visit: Visit): Promise<Sight> {
  const heard = { errors: [], loggedErrors: [], printed: [], failed: [], blocked: [] } as Omit<Sight, keyof Snapshot>;
  // The output may be meant for another host. Those requests are answered here, since they may be for HTTPS.
  await context.route(
    ({ origin }) => origin !== ORIGIN,
    (route) => {
      const url = route.request().url();
      const answer = answerFor(visit, url);
      if (answer) return route.fulfill({ ...answer, headers: { 'access-control-allow-origin': '*' } });
      heard.blocked.push(url);
      // An empty answer keeps a page that wants to leave where it is.
      return route.request().isNavigationRequest() ? route.fulfill({ status: 204 }) : route.abort();
    },
  );
  const page = await context.newPage();
  page.on('pageerror', ({ name, message }) => heard.errors.push([name, message].filter(Boolean).join(': ')));
  page.on('console', (message) => {
    if (message.type() === 'error') heard.loggedErrors.push(message.text());
    if (message.type() === 'log') heard.printed.push(message.text());
  });
  page.on('response', (response) => response.status() >= 400 && heard.failed.push(response.url().replace(ORIGIN, '')));
  const session = await context.newCDPSession(page);
  await page.goto(ORIGIN + encodeURI(visit.page.url), { waitUntil: 'load', timeout: LOAD_LIMIT_MS });
  const settled = new Promise((resolve) => session.once('Emulation.virtualTimeBudgetExpired', resolve));
  await session.send('Emulation.setVirtualTimePolicy', {
    policy: 'pauseIfNetworkFetchesPending',
    budget: VIRTUAL_MS,
    maxVirtualTimeTaskStarvationCount: 100,
  });
  await within(SETTLE_LIMIT_MS, settled);
  // The samples ask for images that the page itself did not.
  const events = structuredClone(heard);
  const { result } = await session.send('Runtime.evaluate', { expression: SNAPSHOT, returnByValue: true });
  return { ...events, ...(JSON.parse(String(result.value)) as Snapshot) };
}
