import { once } from "node:events";
import { createServer, type Server } from "node:http";
import sirv from "sirv";

/** Serves `folder` at `path`, which ends in a slash, to this computer only. */
export async function serve(folder: string, port: number, path = "/"): Promise<Server> {
  const files = sirv(folder, { dev: true, etag: true });
  const server = createServer((request, response) => {
    if (request.url?.startsWith(path)) {
      request.url = request.url.slice(path.length - 1);
      files(request, response);
    } else {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}
