import { resampleModel } from '../../../solver/seismic/modelling/reshape.ts';
import { modelOf, modelledData, solveOnThreads } from '../../support/in-process.ts';
import { publishedModel } from '../../support/models.ts';

export const title = 'Fang and Demanet: lift and relax';

const STARTS_HZ = [0.5, 1, 2, 3];
const CASES = [
  { name: 'marmousi', spacingM: 40, waterM: 420, line: [1500, 4100], shotsM: 400, enough: 0.14, paper: [1, 1, 2] },
  { name: 'overthrust', spacingM: 50, waterM: 0, line: [2500, 5000], shotsM: 800, enough: 0.1, paper: [0.5, 0.5, 2.5] },
];
const RELAXED = { trendSearch: false, relaxedStages: 1, penaltyWeight: 1e-4 };
const RUNS = [
  ['FWI', 'fwi', {}],
  ['WRI', 'wri', RELAXED],
  ['LRWI', 'lrwi', { ...RELAXED, rankWeight: 0.01 }],
  ['FWI with the trend search', 'fwi', { trendSearch: true }],
];

export async function* checks() {
  for (const { name, spacingM, waterM, line, shotsM, enough, paper } of CASES) {
    const truth = resampleModel(await publishedModel(name), spacingM, spacingM);
    const [depthM, widthM] = [truth.z, truth.x].map(({ count }) => spacingM * (count - 1));
    const start = modelOf(
      [truth.z.count, truth.x.count],
      [spacingM, spacingM],
      (_, z) => line[0] + (line[1] - line[0]) * Math.max(0, (z - waterM) / (depthM - waterM)),
    );
    const along = (spacing) => ({ fromXM: spacing / 2, toXM: widthM, spacingM: spacing, depthM: spacingM });
    const shots = await modelledData(
      truth,
      { sources: along(shotsM), receivers: along(shotsM / 4) },
      [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5],
    );
    const common = {
      freeSurface: false,
      fixedAboveM: waterM,
      minVelocityMps: 1400,
      maxVelocityMps: 6200,
      sourceEstimate: 'none',
    };
    for (const [at, [label, id, params]] of RUNS.entries()) {
      const errors = [];
      for (const hz of STARTS_HZ) {
        const stages = [
          { frequenciesHz: [hz, hz + 0.5, hz + 1], iterations: 45 },
          ...(hz < 2 ? [{ frequenciesHz: [2, 2.5, 3], iterations: 25 }] : []),
          { frequenciesHz: [3.5, 4, 5], iterations: 25 },
        ];
        errors.push(
          (await solveOnThreads(id, { shots, start, truth }, { ...common, ...params, stages })).metrics.modelError,
        );
      }
      const highest = STARTS_HZ.findLast((_, index) => errors[index] <= enough) ?? 0;
      yield [
        `${name}: highest first frequency from which ${label} reaches ${enough}`,
        paper[at] ? `${paper[at]} Hz` : '',
        `${highest ? `${highest} Hz` : 'none'} (${errors.map((error) => error.toFixed(3)).join(', ')})`,
        paper[at] && highest >= paper[at],
      ];
    }
  }
}
