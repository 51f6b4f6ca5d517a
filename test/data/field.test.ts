// docs/field-data.md, for each of the nine shots left out in turn.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, SHARED } from '../support/cli.ts';
import { load } from '../support/files.ts';
import { solve } from '../support/in-process.ts';

const SHOTS = [1, 3, 4, 5, 6, 7, 8, 9, 10];
const shotsOf = (numbers) =>
  load(
    'shots',
    Object.fromEntries(
      numbers.map((shot) => [`${shot}.dat`, readFileSync(join(SHARED, `data/field/refraction_line/${shot}.dat`))]),
    ),
  );

it('lowers the misfit of a real shot that was left out', async () => {
  const page = readFileSync(join(ROOT, 'docs/field-data.md'), 'utf8');
  const [model, inversion, check] = [...page.matchAll(/```json\n(.*?)```/gs)].map(([, job]) => JSON.parse(job).params);
  const start = (await solve('build-model', {}, model)).outputs.velocity;
  const ratios = [];
  for (const out of SHOTS) {
    const { outputs } = await solve(
      'fwi',
      { shots: await shotsOf(SHOTS.filter((shot) => shot !== out)), start },
      inversion,
    );
    const line = await solve(
      'misfit-landscape',
      { shots: await shotsOf([out]), start, other: outputs.velocity },
      check,
    );
    const { values } = line.outputs.misfits.columns[1];
    ratios.push(values.at(-1) / values[0]);
  }
  console.info(ratios.map((ratio) => ratio.toFixed(2)).join(', '));
  expect(ratios[SHOTS.indexOf(6)]).toBeLessThan(0.9);
  expect(ratios.filter((ratio) => ratio < 1).length).toBeGreaterThanOrEqual(7);
});
