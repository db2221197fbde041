import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";

export const LOOPBACK = "127.0.0.1";

/** Any other name may be a stranger's that resolves to this machine. Any port will do, since one may be forwarded. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

/** The page has its own content security policy, but only a header can forbid framing it. */
const HEADERS = {
  Allow: "GET, HEAD",
  "Cache-Control": "no-store",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** Serves one page, which is made anew for each request. Rejects if it cannot listen. */
export async function servePage(makePage: () => string, port: number): Promise<Server> {
  const server = createServer((request, response) => {
    const [status, body] = answer(request, makePage);
    response.writeHead(status, {
      ...HEADERS,
      "Content-Type": `text/${status === 200 ? "html" : "plain"}; charset=utf-8`,
      "Content-Length": Buffer.byteLength(body),
    });
    response.end(body);
  });
  await once(server.listen(port, LOOPBACK), "listening");
  return server;
}

function answer({ headers, method, url = "" }: IncomingMessage, makePage: () => string): [number, string] {
  if (!OWN_HOST.test(headers.host ?? "")) return [403, `The playground answers only as ${LOOPBACK} or localhost.\n`];
  if (method !== "GET" && method !== "HEAD") return [405, "The playground answers only GET and HEAD.\n"];
  if (!/^\/(?:index\.html)?(?:\?|$)/.test(url)) return [404, "The playground has only the page at /.\n"];
  try {
    return [200, makePage()];
  } catch (error) {
    return [500, `${(error as Error).message}\n`];
  }
}
