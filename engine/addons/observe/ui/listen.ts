import type { Server as HttpServer, RequestListener } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo, Server, Socket } from 'node:net';

const LOOPBACK = '127.0.0.1';
const LAST_PORT = 65535;
/** As many as Spark tries by default. */
export const PORTS_TRIED = 17;

const load = createRequire(import.meta.url);

/**
 * `listen` binds a named address only on the next tick, and `sc.uiWebUrl` must be known at once. This is the step that
 * it ends in, which Node keeps under this name for the packages that use it.
 */
interface Bindable extends Server {
  _listen2(address: string, port: number, family: 4): void;
}

export interface Serving {
  url: string;
  close(): void;
}

/**
 * Serves on the first free port from `first`, or on any if that is 0. It never keeps the process alive, and a run that
 * nobody looks at does not load HTTP.
 */
export function listen(first: number, respond: RequestListener): Serving | undefined {
  const sockets = new Set<Socket>();
  let http: HttpServer | undefined;
  const server = (load('node:net') as typeof import('node:net')).createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.unref().on('close', () => sockets.delete(socket)));
    http ??= (load('node:http') as typeof import('node:http')).createServer(respond);
    http.emit('connection', socket);
  }) as Bindable;
  const close = (): void => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  // A port that is taken shows at once as a missing address, and later as an error.
  server.unref().on('error', () => {});
  for (let port = first; port < first + PORTS_TRIED && port <= LAST_PORT; port++) {
    server._listen2(LOOPBACK, port, 4);
    const bound = server.address() as AddressInfo | null;
    if (bound) return { url: `http://${bound.address}:${bound.port}`, close };
  }
  return undefined;
}
