import { resampleModel } from '../../../solver/seismic/modelling/reshape.ts';
import { modelOf, modelledData, solveOnThreads } from '../../support/in-process.ts';
import { publishedModel } from '../../support/models.ts';

export const title = 'Buchatsky and Treister: extended and simultaneous sources';

const CASES = [
  { name: 'marmousi', spacingM: 40, waterM: 420, line: [1500, 4100], hz: [3, 3.5, 4, 4.5], paper: [0.28, 0.29] },
  { name: 'salt', spacingM: 50, waterM: 100, line: [1600, 3400], hz: [2.5, 2.8, 3.2, 3.6], paper: [0.2, 0.38] },
];
const SHOTS = 120;

export async function* checks() {
  for (const { name, spacingM, waterM, line, hz, paper } of CASES) {
    const truth = resampleModel(await publishedModel(name), spacingM, spacingM);
    const [depthM, widthM] = [truth.z, truth.x].map(({ count }) => spacingM * (count - 1));
    const start = modelOf([truth.z.count, truth.x.count], [spacingM, spacingM], (_, z, node) =>
      z < waterM ? truth.values[node] : line[0] + ((line[1] - line[0]) * (z - waterM)) / (depthM - waterM),
    );
    const along = (count) => ({ fromXM: widthM / count / 2, toXM: widthM, spacingM: widthM / count, depthM: spacingM });
    const shots = await modelledData(truth, { sources: along(SHOTS), receivers: along(150) }, hz, { noise: 0.01 });
    const sweeps = [
      { frequenciesHz: hz, iterations: 12, relaxed: true, regulariser: 'smooth' },
      { frequenciesHz: hz, iterations: 4, regulariser: 'step' },
    ];
    const common = {
      freeSurface: false,
      fixedAboveM: waterM,
      minVelocityMps: 1400,
      maxVelocityMps: 4800,
      sourceEstimate: 'none',
    };
    const run = async (params) =>
      (
        await solveOnThreads(
          'extended-fwi',
          { shots, start, truth },
          {
            ...common,
            sweeps,
            trendSearch: false,
            optimiser: 'gauss-newton',
            innerIterations: 5,
            closeness: 0,
            ...params,
          },
        )
      ).metrics;
    const plain = await run({ extension: 'none' });
    const extended = await run({});
    const both = await run({ simultaneousSources: 16 });
    const errors = (own) => `model error ${own.modelError.toFixed(3)} against ${plain.modelError.toFixed(3)}`;
    for (const [label, own] of [
      ['extended', extended],
      ['extended and simultaneous', both],
    ])
      yield [
        `${name}: final misfit over FWI's, ${label}`,
        `${paper[0]}; target 0.5`,
        `${(own.misfit / plain.misfit).toFixed(2)}; ${errors(own)}`,
        own.misfit <= plain.misfit / 2,
      ];
    const solves = both.relaxedSolves / plain.relaxedSolves;
    yield [
      `${name}: first sweep's solves over FWI's, both together`,
      `${paper[1]}; target 0.4`,
      solves.toFixed(2),
      solves <= 0.4,
    ];
  }
}
