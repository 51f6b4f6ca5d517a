// The source extensions as they were at the end of the relaxed stages.
import { shotCount } from '../../contract/acquisition.ts';
import { gridOn, type Wavefields } from '../../contract/datasets.ts';
import { times } from '../../numerics/complex.ts';
import { latticeOf } from '../../seismic/inversion/source-extension.ts';
import type { Inversion } from '../../seismic/inversion/stage.ts';
import type { InversionState } from '../../seismic/inversion/staged-inversion.ts';
import { fieldFigure, sampleShots } from '../fwi/field-figures.ts';
import type { Method, Outcome } from '../method.ts';

export const extensionOutputs: Method['outputs'] = {
  extensions: {
    kind: 'wavefields',
    help: "Three shots' source extensions at the end of the relaxed stages, as point sources on their lattice, beside a unit source. They serve every frequency.",
  },
};

export function extensionFields(
  inversion: Inversion,
  { extension }: InversionState,
): Promise<Pick<Outcome, 'outputs' | 'figures'>> {
  if (!extension) return Promise.resolve({ outputs: {}, figures: [] });
  const { axes, nodes } = latticeOf(inversion);
  const { acquisition } = inversion.survey;
  const { z1, z2 } = extension;
  const rank = z2.length / 2 / shotCount(acquisition);
  const size = axes.z.count * axes.x.count;
  const shots = sampleShots(acquisition);
  const values = new Float32Array(2 * size * shots.length);
  const energy = new Float64Array(size);
  for (let shot = 0; shot < shotCount(acquisition); shot++) {
    nodes.forEach((node, point) => {
      let [re, im] = [0, 0];
      for (let source = 0; source < rank; source++) {
        const [own, share] = [2 * (source * nodes.length + point), 2 * (shot * rank + source)];
        const product = times([z1[own], z1[own + 1]], [z2[share], z2[share + 1]]);
        re += product[0];
        im += product[1];
      }
      energy[node] += (re * re + im * im) / shotCount(acquisition);
      if (shots.includes(shot)) values.set([re, im], 2 * (shots.indexOf(shot) * size + node));
    });
  }
  const topHz = Math.max(
    ...inversion.stages.filter(({ relaxed }) => relaxed).flatMap(({ frequenciesHz }) => frequenciesHz),
  );
  const extensions: Wavefields = {
    kind: 'wavefields',
    ...axes,
    frequenciesHz: [topHz],
    shots: shots.map((shot) => shot + 1),
    values,
  };
  return Promise.resolve({
    outputs: { extensions },
    figures: [
      fieldFigure('Source extension', extensions, 'At the end of the relaxed stages.'),
      {
        kind: 'image',
        title: 'Source extensions, root mean square over the shots',
        grid: gridOn(axes, energy.map(Math.sqrt), ''),
        palette: 'magma',
      },
    ],
  });
}
