// A project's own server, for a builder whose pages are not files.
import net, { type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { runCommand } from '../../process/run-command.js';
import { tellingLines } from '../build/failure.js';
import { type Build, withCommands } from '../build/run.js';
import { OFFLINE } from '../copy/environment.js';

const START_LIMIT_MS = 60_000;

function freePort(): Promise<number> {
  return new Promise((resolve, reject) => {
    const server = net.createServer().on('error', reject);
    server.listen(0, '127.0.0.1', () => {
      const { port } = server.address() as AddressInfo;
      server.close(() => resolve(port));
    });
  });
}

const answers = (port: number): Promise<boolean> =>
  new Promise((resolve) => {
    const socket = net
      .connect(port, '127.0.0.1', () => (socket.destroy(), resolve(true)))
      .on('error', () => resolve(false));
  });

/** Gives the port. The server ends with `signal`. */
export async function startServer(
  { side }: Build,
  command: (port: number) => string[],
  signal: AbortSignal,
): Promise<number> {
  const port = await freePort();
  const [program = '', ...args] = command(port);
  let ended: string | undefined;
  void runCommand(program, args, { cwd: side.root, env: withCommands(side, OFFLINE), signal }).then(
    ({ output, ending }) => {
      ended = `its server ${ending}: ${tellingLines(side.asInProject(output))}`;
    },
  );
  const deadline = Date.now() + START_LIMIT_MS;
  while (!(await answers(port))) {
    if (ended !== undefined || Date.now() > deadline) throw new Error(ended ?? 'its server did not start');
    await sleep(100);
  }
  return port;
}
