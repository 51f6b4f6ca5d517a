// What the penalty makes of the start model: the wavefields that fit the data in it, and the sources that they need.
import { acquisitionOf, shotAt } from '../../contract/acquisition.ts';
import type { Wavefields } from '../../contract/datasets.ts';
import { over, scalePairs } from '../../numerics/complex.ts';
import { PenaltyObjective, weakenStage } from '../../seismic/inversion/penalty.ts';
import { openStage, type Inversion } from '../../seismic/inversion/stage.ts';
import type { InversionState } from '../../seismic/inversion/staged-inversion.ts';
import { WaveEngine } from '../../seismic/wave/wave-engine.ts';
import { fieldFigure, sampleShots } from '../fwi/field-figures.ts';
import type { Context, Method, Outcome } from '../method.ts';

export const reconstructionOutputs: Method['outputs'] = {
  wavefields: {
    kind: 'wavefields',
    help: "Three shots' reconstructed wavefields in the start model, for unit sources, at the first relaxed stage's highest frequency.",
  },
  extensions: { kind: 'wavefields', help: 'What was added to their sources to make them fit the data.' },
};

export async function reconstructedFields(
  inversion: Inversion,
  { freeSurface }: InversionState,
  { workers }: Context,
): Promise<Pick<Outcome, 'outputs' | 'figures'>> {
  const { relaxation, start, survey } = inversion;
  const first = inversion.stages.find(({ relaxed }) => relaxed);
  if (!first || relaxation?.kind !== 'penalty') return { outputs: {}, figures: [] };
  const stage = { ...first, frequenciesHz: [Math.max(...first.frequenciesHz)] };
  const open = await openStage(workers, { ...inversion, stages: [stage] }, stage, start.values, freeSurface);
  const { weak, eigenvalues } = await weakenStage(inversion, open);
  weak.penalties[0][0] = relaxation.weights[0] * eigenvalues[0];
  const objective = new PenaltyObjective(weak, open.objective.misfits, inversion);
  await objective.value(start.values);
  objective.shareResiduals();
  const shots = sampleShots(survey.acquisition);
  const added = await weak.extensions(shots);
  const { setup } = open.engine;
  const acquisition = acquisitionOf(shots.map((shot) => shotAt(setup.acquisition, shot)));
  const plain = await (await WaveEngine.open(workers, { ...setup, acquisition, derivatives: false })).wavefields();

  const stacked = (part: 'source' | 'field'): Wavefields => {
    const values = new Float32Array(shots.length * plain[0].length);
    shots.forEach((shot, at) => {
      const unit = scalePairs(Float64Array.from(added[at][part]), over([1, 0], objective.misfits[0].sourceOf(shot)));
      values.set(
        unit.map((value, index) => (value || 0) + (part === 'field' ? plain[at][index] : 0)),
        at * unit.length,
      );
    });
    return {
      kind: 'wavefields',
      z: start.z,
      x: start.x,
      frequenciesHz: stage.frequenciesHz,
      shots: shots.map((shot) => shot + 1),
      values,
    };
  };
  const [wavefields, extensions] = [stacked('field'), stacked('source')];
  return {
    outputs: { wavefields, extensions },
    figures: [
      fieldFigure(
        'Reconstructed wavefield',
        wavefields,
        'In the start model. It fits the data, though the model does not.',
      ),
      fieldFigure('Source extension', extensions, 'Where the wave equation had to give.'),
    ],
  };
}
