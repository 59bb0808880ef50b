import type { MiddlewareHandler } from 'hono';
import { timingSafeEqual } from 'node:crypto';

const POLICY = [
  "default-src 'self'",
  "img-src 'self' blob: data:",
  "style-src 'self' 'unsafe-inline'",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

function sameSecret(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/**
 * Any web page can send requests to loopback, and can read the answers by pointing its own host name there. So the
 * Host and Origin must be ours, and the first part of the path must be this launch's token. A path, unlike a cookie,
 * is not shared with other ports, and every relative address in the page carries it.
 */
export function guard(token: string, port: () => number): MiddlewareHandler {
  return async (c, next) => {
    const host = c.req.header('host') ?? '';
    const origin = c.req.header('origin');
    const ownHosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port()}`).host);
    if (!ownHosts.includes(host) || (origin !== undefined && origin !== `http://${host}`)) {
      return c.text('Boresight answers only its own window.', 403);
    }
    if (!sameSecret(c.req.path.split('/')[1], token))
      return c.text('Open the whole address that Boresight printed when it started.', 401);
    await next();
    c.header('Content-Security-Policy', POLICY);
    c.header('X-Content-Type-Options', 'nosniff');
    c.header('Referrer-Policy', 'same-origin');
    return undefined;
  };
}
