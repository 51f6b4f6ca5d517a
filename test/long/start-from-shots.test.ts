import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { fitGradient } from '../../solver/seismic/modelling/gradient-fit.ts';
import { loadNpy, runJob, scratchFolder } from '../support/cli.ts';
import { landSurvey, streamerSurvey } from '../support/surveys.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);

const offsetsM = Array.from({ length: 40 }, (_, at) => 100 * (at + 1));
const diving = (offset, top, gradient) => (2 / gradient) * Math.asinh((gradient * offset) / (2 * top));

it("finds a linear gradient from its diving waves' times, whatever their delay and a few bad picks", () => {
  const timesS = offsetsM.map((offset, at) => 0.21 + diving(offset, 2300, 0.9) + (at % 13 === 12 ? 0.3 : 0));
  const { waterM, topMps, gradientPerS } = fitGradient({ offsetsM, timesS });
  expect([waterM, topMps / 2300, gradientPerS / 0.9]).toEqual([0, expect.closeTo(1, 2), expect.closeTo(1, 1)]);
});

it('finds the water above a gradient', () => {
  // By Fermat's principle: the least time over the places where the ray crosses the sea floor.
  const through = (offset) =>
    Math.min(
      ...Array.from(
        { length: offset / 10 },
        (_, at) => (2 * Math.hypot(300, 5 * at)) / 1500 + diving(offset - 10 * at, 1850, 1.1),
      ),
    );
  const fit = fitGradient({ offsetsM, timesS: offsetsM.map((offset) => Math.min(offset / 1500, through(offset))) });
  expect([fit.waterM / 300, fit.topMps / 1850, fit.gradientPerS / 1.1]).toEqual(
    new Array(3).fill(expect.closeTo(1, 1)),
  );
});

it('fits nothing to arrivals that come earlier with offset', () => {
  expect(fitGradient({ offsetsM, timesS: offsetsM.map((offset) => 3 - offset / 2000) })).toBeUndefined();
});

it.each([
  ['streamer', streamerSurvey, true],
  ['land', landSurvey, false],
])('makes a start for the %s survey from which FWI skips no cycles', async (name, survey, isMarine) => {
  const { shots } = survey(folder).job.inputs;
  const { settings } = await runJob(folder, name, { method: 'build-model', inputs: { shots } });
  expect([settings.waterDepthM > 0, loadNpy(join(folder, name, 'velocity.npy')).values[0] === 1500]).toEqual([
    isMarine,
    isMarine,
  ]);
  const { metrics } = await runJob(folder, `${name}-fwi`, {
    method: 'fwi',
    inputs: { shots, start: `${name}/velocity.npy` },
    params: { iterations: 0 },
  });
  expect(metrics.startOutOfPhaseShare).toBeLessThan(0.1);
});
