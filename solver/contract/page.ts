// How the renderer's files are served, by Electron and by "fathom serve" alike.

export const BUNDLE_EXTENSION = 'fathom';
/** The WebSocket's closing code for a lost solver; its reason is the explanation. */
export const SOLVER_LOST = 4000;

const TYPES: Readonly<Record<string, string>> = {
  html: 'text/html; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  css: 'text/css; charset=utf-8',
  svg: 'image/svg+xml',
  png: 'image/png',
  woff2: 'font/woff2',
};

/** The built file that a URL's path names, with its type. Undefined for anything that the build does not write. */
export function pageFile(path: string): { readonly file: string; readonly type: string } | undefined {
  const file = path === '' ? 'index.html' : path;
  const extension = /^(?:assets\/)?[\w-]+(?:\.[\w-]+)*\.(\w+)$/.exec(file)?.[1] ?? '';
  return Object.hasOwn(TYPES, extension) ? { file, type: TYPES[extension] } : undefined;
}

/** `connectTo` is what the page may reach: nothing in Electron, its own server in a browser. */
export function pageHeaders(connectTo: string): Record<string, string> {
  return {
    'Content-Security-Policy': [
      "default-src 'none'",
      ...['script', 'style', 'img', 'font'].map((kind) => `${kind}-src 'self'`),
      `connect-src ${connectTo}`,
      ...['base-uri', 'form-action', 'frame-ancestors'].map((directive) => `${directive} 'none'`),
    ].join('; '),
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Cache-Control': 'no-store',
  };
}
