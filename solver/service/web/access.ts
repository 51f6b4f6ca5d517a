// Who may talk to the server. Any page in the user's browser can reach a loopback port, and so can other users.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** With any port, since an SSH tunnel may change it. Another name would be a rebinding of DNS. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/**
 * The path after the token, or undefined for a request that is refused. The token leads every path: unlike a cookie,
 * it is then never sent to another port of this machine.
 */
export function admit({ headers, url = '' }: IncomingMessage, token: string, needsOrigin: boolean): string | undefined {
  const { host = '', origin } = headers;
  const [, given = '', path] = /^\/([^/?]*)\/([^?]*)/.exec(url) ?? [];
  const isOwnOrigin = origin === undefined ? !needsOrigin : origin === `http://${host}`;
  return LOOPBACK_HOST.test(host) && isOwnOrigin && timingSafeEqual(digest(given), digest(token)) ? path : undefined;
}
