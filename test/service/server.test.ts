// Who gets in to "fathom serve", and what a message has to be. Only this test's own server is spoken to.
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { encode } from '@msgpack/msgpack';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { InputError } from '../../solver/contract/errors.ts';
import { CALLS } from '../../solver/contract/protocol.ts';
import { startServer } from '../../solver/service/web/server.ts';
import { fathom, scratchFolder } from '../support/cli.ts';
import { connectTo, serve, until } from '../support/server.ts';

const [home, remove] = scratchFolder();
let server, url;

beforeAll(async () => {
  server = await serve(home);
  url = new URL(server.url);
});
afterAll(async () => {
  await server.stop();
  remove();
});

/** The path goes as it is written. */
async function ask(path, { body, ...options } = {}) {
  const [response] = await once(request({ host: '127.0.0.1', port: url.port, path, ...options }).end(body), 'response');
  return { status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') };
}

it('listens on the loopback address, with a new long token each time', async () => {
  const other = await startServer({ port: 0, home, onSolverStart() {} });
  await other.close();
  for (const address of [server.url, other.url]) expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
  expect(new URL(other.url).pathname).not.toBe(url.pathname);
});

it('serves the page under a strict policy, also through a tunnel on another port', async () => {
  const { status, headers, text } = await ask(url.pathname, { headers: { host: 'localhost:9000' } });
  expect([status, text]).toEqual([200, expect.stringContaining('<title>Fathom')]);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(headers['content-security-policy']).not.toMatch(/unsafe|\*|data:/);
});

it.each([
  ['no token', () => ask('/')],
  ['no token for an asset', () => ask('/icon.svg')],
  ['a wrong token', () => ask(`/${'a'.repeat(32)}/`)],
  ['a part of the token', () => ask(`${url.pathname.slice(0, -2)}/`)],
  ['another host name', () => ask(url.pathname, { headers: { host: `fathom.example:${url.port}` } })],
  ['a host that only starts like ours', () => ask(url.pathname, { headers: { host: 'localhost.example' } })],
  ['another origin', () => ask(url.pathname, { headers: { origin: 'http://127.0.0.1:1' } })],
  ['a write without an origin', () => ask(`${url.pathname}transfers`, { method: 'POST' })],
])('refuses a request with %s', async (_, send) => expect((await send()).status).toBe(403));

it.each(['../solver.js', '..%2Fsolver.js', 'assets/../../solver.js', '/etc/hosts', 'absent.js', 'x.constructor'])(
  'serves no file for %s',
  async (path) => expect((await ask(url.pathname + path)).status).toBe(404),
);

it.each([
  ['no origin', () => connectTo(server.url, {})],
  ['another origin', () => connectTo(server.url, { origin: 'http://fathom.example' })],
  [
    'another host',
    () => connectTo(server.url, { origin: 'http://fathom.example', headers: { host: 'fathom.example' } }),
  ],
  ['a wrong token', () => connectTo(`${url.origin}/${'a'.repeat(32)}/`)],
])('refuses a socket with %s', (_, open) => expect(open()).rejects.toThrow('403'));

it('keeps a transfer within its own folder', async () => {
  const headers = { origin: url.origin };
  const { id, folder } = JSON.parse((await ask(`${url.pathname}transfers`, { method: 'POST', headers })).text);
  const put = (name) => ask(`${url.pathname}transfers/${name}`, { method: 'PUT', headers, body: 'text' });
  for (const name of [`${id}/..%2Fout`, `${id}/..%5Cout`, `${id}/..`, `${id}/%`, '../out'])
    expect((await put(name)).status).toBe(400);
  await put(`${id}/${encodeURIComponent('é 1.txt')}`);
  expect([readdirSync(folder), readdirSync(join(folder, '..'))]).toEqual([['é 1.txt'], [id]]);
  expect((await ask(`${url.pathname}transfers/${id}/${encodeURIComponent('é 1.txt')}`)).text).toBe('text');
  await until(() => !existsSync(folder));
});

it("checks every call's arguments, and knows no other calls", async () => {
  const { call, socket } = await connectTo(server.url);
  for (const name of Object.keys(CALLS)) await expect(call[name]('text'), name).rejects.toThrow(InputError);
  await expect(call.readRun({ project: home, run: '../r1' })).rejects.toThrow(/readRun.run is not valid/);
  for (const name of ['absent', 'constructor', 'toString']) await expect(call[name]({})).rejects.toThrow(/not found/);
  expect((await call.welcome({})).methods[0].id).toBe('fwi');
  socket.close();
});

it.each([
  ['text', 'hello'],
  ['stray bytes', Uint8Array.of(0xc1, 1, 2)],
  ['nothing', encode(null)],
  ['no envelope', encode({ t: 'q', m: 7 })],
])('hangs up on %s, and goes on serving others', async (_, message) => {
  const bystander = await connectTo(server.url);
  const { socket } = await connectTo(server.url);
  socket.send(message);
  expect((await once(socket, 'close'))[0]).toBe(1008);
  expect((await bystander.call.welcome({})).home).toBe(home);
  bystander.socket.close();
});

it('says so if its port is taken', async () => {
  const { code, stderr } = await fathom('serve', '--home', home, '--port', url.port);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^fathom: Port \d+ cannot be used.*--port/)]);
});
