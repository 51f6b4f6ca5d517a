import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import jpeg from 'jpeg-js';
import { afterAll, expect, it } from 'vitest';
import { METHODS } from '../../solver/methods/catalogue.ts';
import { referenceManual } from '../../solver/methods/manual.ts';
import { ROOT, fathom, loadNpy, runJob, saveNpy, scratchFolder } from '../support/cli.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);

it('lists the methods, with a title and help for every parameter', async () => {
  const methods = JSON.parse((await fathom('methods', '--json')).stdout);
  expect(methods.map(({ id }) => id)).toEqual(
    expect.arrayContaining([
      'fwi',
      'forward',
      'build-model',
      'wri',
      'lrwi',
      'extended-fwi',
      'tv-fwi',
      'velocity-uncertainty',
    ]),
  );
  expect(methods[0].references.join()).toMatch(/Pratt/);
  for (const [name, field] of methods.flatMap(({ params }) => Object.entries(params.properties))) {
    expect([field.title, field.description, field.default ?? field.derived], name).not.toContain(undefined);
  }
});

it('cites each of the 23 papers in some method', () => {
  const references = METHODS.flatMap((method) => method.references).join('\n');
  const firstAuthors =
    'Alqahtani, Buccini, Buchatsky, Cornelio, Dykes, Eldén and, Español and, Fang and Demanet, Fang.*Herrmann, Fox, George, Golub, Hämarik, Inada, Joyce, Jozi, Kaipio, Kaufman, Lu, Noschese, Rabben, Shearer, Volkov';
  expect(
    firstAuthors.split(', ').filter((name) => new RegExp(`^${name}\\b.*\\(\\d{4}\\)`, 'm').test(references)),
  ).toHaveLength(23);
});

it('has a reference manual that is up to date (npm run docs)', () => {
  expect(readFileSync(join(ROOT, 'docs', 'reference.md'), 'utf8').replaceAll('\r', '')).toBe(referenceManual());
});

it("takes one run's output as the next one's input, axes included", async () => {
  await runJob(folder, 'whole', { method: 'build-model', params: { widthM: 1000, depthM: 400, spacingM: 25 } });
  const { outputs } = await runJob(folder, 'part', {
    method: 'build-model',
    inputs: { model: 'whole/velocity.npy' },
    params: { crop: { fromXM: 500 } },
  });
  expect(outputs.velocity).toMatchObject({ x: { origin: 500, step: 25, count: 21 }, z: { count: 17 } });
});

it('inspects and converts a model, and keeps a file name as text in the report', async () => {
  const name = "a&b'c.npy";
  saveNpy(join(folder, name), [1500, 1600, 1700, 2000, 2100, 2500], [2, 3]);
  expect(JSON.parse((await fathom('inspect', join(folder, name), '--json')).stdout)).toMatchObject({
    shape: [2, 3],
    min: 1500,
    max: 2500,
    mean: 1900,
  });
  await fathom('convert', join(folder, name), join(folder, 'a.sgy'), '--set', 'spacingM=5');
  await fathom('convert', join(folder, 'a.sgy'), join(folder, 'a.bin'));
  expect([...new Float32Array(new Uint8Array(readFileSync(join(folder, 'a.bin'))).buffer)]).toEqual([
    1500, 2000, 1600, 2100, 1700, 2500,
  ]);
  await runJob(folder, 'named', { method: 'build-model', inputs: { model: { path: name, spacingM: 5 } } });
  expect(readFileSync(join(folder, 'named', 'report.html'), 'utf8')).toContain('a&#38;b&#39;c.npy');
});

it('writes and reads every picture format as the built command, whose readers load on demand', async () => {
  const levels = Array.from({ length: 64 }, (_, at) => 40 + 2 * at);
  saveNpy(join(folder, 'ramp.npy'), levels, [8, 8]);
  for (const name of ['ramp.png', 'ramp.tif', 'ramp.fits'])
    await fathom('convert', join(folder, 'ramp.npy'), join(folder, name));
  const data = Buffer.from(levels.flatMap((level) => [level, level, level, 255]));
  writeFileSync(join(folder, 'ramp.jpg'), jpeg.encode({ width: 8, height: 8, data }, 100).data);
  for (const name of ['ramp.png', 'ramp.tif', 'ramp.fits', 'ramp.jpg'])
    expect(JSON.parse((await fathom('inspect', join(folder, name), '--json')).stdout).mean, name).toBeCloseTo(103, 0);
});

it('leaves values that are not finite out of the statistics', async () => {
  saveNpy(join(folder, 'gaps.npy'), [1, NaN, Infinity, 3], [2, 2]);
  expect(JSON.parse((await fathom('inspect', join(folder, 'gaps.npy'), '--json')).stdout)).toMatchObject({
    min: 1,
    max: 3,
    mean: 2,
    non_finite: 2,
  });
});

it('reads a job as an editor saves it', async () => {
  const job =
    '\ufeff{ // a note\r\n "method": "build-model", "params": { "widthM": 100, "depthM": 50, "spacingM": 10, },\r\n}';
  writeFileSync(join(folder, 'typed.json'), Buffer.from(job, 'utf16le'));
  await fathom('run', join(folder, 'typed.json'), '--out', join(folder, 'typed'));
  expect(loadNpy(join(folder, 'typed', 'velocity.npy')).shape).toEqual([6, 11]);
});
