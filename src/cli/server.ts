import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { createServer as createSecureServer } from "node:https";
import type { AddressInfo } from "node:net";
import sirv from "sirv";

export interface ServeOptions {
  /** 0, the default, picks a free one. */
  readonly port?: number;
  /** With a certificate and its key the folder is served over HTTPS. */
  readonly https?: { readonly cert: string | Buffer; readonly key: string | Buffer };
  /** Sees each request first. True if it has answered it. */
  readonly intercept?: (request: IncomingMessage, response: ServerResponse) => boolean;
}

export interface Site {
  /** Ends with a slash. */
  readonly url: string;
  close(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";

/** Serves a folder's files to this machine alone. Rejects with the code EADDRINUSE if the port is taken. */
export async function serveFolder(folder: string, { port = 0, https, intercept }: ServeOptions = {}): Promise<Site> {
  // Each file is looked up and revalidated on request, so a rebuild shows without clearing Excel's cache.
  const serveFile = sirv(folder, { dev: true, etag: true });
  const answer = (request: IncomingMessage, response: ServerResponse): void => {
    if (!intercept?.(request, response)) serveFile(request, response);
  };
  const server = https ? createSecureServer(https, answer) : createServer(answer);
  await once(server.listen(port, LOOPBACK), "listening");
  return {
    url: `${https ? "https" : "http"}://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
