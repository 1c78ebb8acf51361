// The browser's only way out. It is set as the proxy for every address, and answers from the build alone.
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import type { Build } from '../build/run.js';
import { barePage, locate, ORIGIN, type Page, pathOf } from '../compare/site.js';

const TYPES: Record<string, string> = {
  html: 'text/html; charset=utf-8',
  htm: 'text/html; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  mjs: 'text/javascript; charset=utf-8',
  cjs: 'text/javascript; charset=utf-8',
  css: 'text/css; charset=utf-8',
  json: 'application/json',
  svg: 'image/svg+xml',
  wasm: 'application/wasm',
};

export interface Visit {
  build: Build;
  page: Page;
  /** Where the project's own server listens on loopback, if it has one. */
  port?: number;
}

export interface Answer {
  body: Buffer;
  contentType: string;
}

export function answerFor({ build, page }: Visit, url: string): Answer | undefined {
  const wanted = url.startsWith(`${ORIGIN}/`) ? url.slice(ORIGIN.length) : url;
  const isPage = pathOf(wanted) === page.url;
  if (isPage && page.bare) return { body: Buffer.from(barePage(build, page.bare) ?? ''), contentType: 'text/html' };
  const name = isPage ? page.name : locate(build, page.mounts, wanted.replace(/\/$/, '/index.html'));
  if (name === undefined) return undefined;
  const body = build.files.get(name)?.bytes ?? fs.readFileSync(path.resolve(build.side.root, name));
  return { body, contentType: TYPES[path.extname(name).slice(1)] ?? 'application/octet-stream' };
}

export class Server {
  visit?: Visit;
  readonly #server = http.createServer((request, response) => {
    try {
      this.#answer(request, response);
    } catch {
      response.writeHead(404).end();
    }
  });

  #answer(request: http.IncomingMessage, response: http.ServerResponse): void {
    const { url = '', method, headers } = request;
    if (!this.visit || !url.startsWith(`${ORIGIN}/`)) return void response.writeHead(502).end();
    const { port } = this.visit;
    if (port !== undefined) {
      const onward = http.request(
        { host: '127.0.0.1', port, path: url.slice(ORIGIN.length), method, headers },
        (answer) => answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.headers)),
      );
      return void request.pipe(onward.on('error', () => response.destroy()));
    }
    const answer = answerFor(this.visit, url);
    if (answer) response.writeHead(200, { 'content-type': answer.contentType }).end(answer.body);
    else response.writeHead(404).end();
  }

  /** Gives the port. Tunnels, which HTTPS and WebSockets ask for, are closed, as nothing listens for them. */
  listen(): Promise<number> {
    return new Promise((resolve, reject) =>
      this.#server
        .on('error', reject)
        .unref()
        .listen(0, '127.0.0.1', () => resolve((this.#server.address() as AddressInfo).port)),
    );
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }
}
