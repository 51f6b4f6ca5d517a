import { shotAt, shotCount } from '../../contract/acquisition.ts';
import { axisValues, gridOn, type Acquisition, type Grid, type Series } from '../../contract/datasets.ts';
import type { Curve, CurveFigure, Figure, HistoryRow, ImageFigure } from '../../contract/results.ts';
import { magnitudes } from '../../numerics/complex.ts';
import { quantile, summarise } from '../../numerics/statistics.ts';
import { addScaled, type Vector } from '../../numerics/vectors.ts';
import { meanSource, type SourceEstimate } from '../../seismic/inversion/diagnostics.ts';
import type { Inversion } from '../../seismic/inversion/stage.ts';
import type { DataFit } from '../../seismic/inversion/staged-inversion.ts';

export function modelFigures({ start, survey }: Inversion, velocity: Grid, truth: Vector | undefined): Figure[] {
  const { min, max } = summarise(velocity.values);
  const model = (title: string, values: Vector): ImageFigure => ({
    kind: 'image',
    title,
    grid: gridOn(start, values, 'm/s'),
    palette: 'sequential',
    range: [min, max],
  });
  const update = addScaled(velocity.values.slice(), -1, start.values);
  const largest = quantile(update.map(Math.abs), 0.995);
  const { sources, receivers } = survey.acquisition;
  return [
    model('Result', velocity.values),
    { ...model('Start model', start.values), sources, receivers, caption: 'Stars are sources, dots receivers.' },
    {
      kind: 'image',
      title: 'Change from the start',
      grid: gridOn(start, update, 'm/s'),
      palette: 'diverging',
      range: [-largest, largest],
    },
    ...(truth ? [model('True model', truth)] : []),
  ];
}

export function convergenceFigures(history: readonly HistoryRow[]): CurveFigure[] {
  const curve = (name: string, key: string): Curve => {
    const [x, y]: number[][] = [[], []];
    let count = 0;
    for (const row of history) {
      count += Math.sign(row.iteration);
      // Each stage has a misfit of its own.
      for (const value of row.iteration === 0 && key === 'misfit' ? [NaN, row[key]] : [row[key] ?? NaN]) {
        x.push(count);
        y.push(value);
      }
    }
    return { name, x, y };
  };
  const caption = 'One line for each stage. A least-squares misfit of 0.5 explains nothing of the data.';
  const figures: CurveFigure[] = [
    {
      kind: 'curves',
      title: 'Convergence',
      caption,
      xLabel: 'Iteration',
      yLabel: 'Misfit',
      logY: true,
      curves: [curve('Misfit', 'misfit')],
    },
  ];
  if (history.some((row) => 'totalVariation' in row)) {
    const curves = [curve('Model', 'totalVariation'), curve('Budget', 'tvBudget')];
    figures.push({ kind: 'curves', title: 'Total variation', xLabel: 'Iteration', yLabel: 'TV (m/s)', curves });
  }
  if (history.some((row) => 'modelError' in row)) {
    figures.push({
      kind: 'curves',
      title: 'Model error',
      xLabel: 'Iteration',
      yLabel: '|v - truth| / |truth|',
      curves: [curve('Model error', 'modelError')],
    });
  }
  return figures;
}

function phaseFigure(when: string, [{ hz }, grid]: readonly [DataFit, Grid], caption: string): Figure {
  const title = `Phase residual ${when}, ${hz} Hz`;
  return { kind: 'image', title, caption, grid, palette: 'cyclic', range: [-180, 180] };
}

export function startPhaseFigure(fit: readonly [DataFit, Grid]): Figure {
  return phaseFigure('at the start', fit, 'Pale is in phase. Bands that run through every colour are skipped cycles.');
}

export function dataFitFigures(
  acquisition: Acquisition,
  before: readonly [DataFit, Grid],
  after: readonly [DataFit, Grid],
): Figure[] {
  const [{ hz, observed, predicted, phaseResiduals }] = after;
  const shot = shotCount(acquisition) >> 1;
  const first = acquisition.firstTrace[shot];
  const x = shotAt(acquisition, shot).receivers.map((receiver) => receiver.x);
  const along = (values: (trace: number) => number): number[] =>
    x.map((_, channel) => (Number.isNaN(phaseResiduals[first + channel]) ? NaN : values(first + channel)));
  const compare = (yLabel: string, of: (data: Vector) => number[], logY: boolean): Figure => ({
    kind: 'curves',
    title: `Shot ${shot + 1} at ${hz} Hz: ${yLabel.toLowerCase()}`,
    xLabel: 'Receiver x (m)',
    yLabel,
    logY,
    curves: [
      { name: 'Observed', x, y: of(observed), dots: true },
      { name: 'Predicted', x, y: of(predicted) },
    ],
  });
  return [
    startPhaseFigure(before),
    phaseFigure('at the end', after, 'Grey traces are dead, noisy or muted.'),
    compare('Amplitude', (data) => along((trace) => magnitudes(data.subarray(2 * trace, 2 * trace + 2))[0]), true),
    compare('Real part', (data) => along((trace) => data[2 * trace]), false),
  ];
}

export function sourceFigures(
  { survey: { spectrum }, stages }: Inversion,
  estimates: readonly SourceEstimate[],
  wavelet: Series | undefined,
): Figure[] {
  const hz = estimates.map((estimate) => estimate.hz);
  const amplitudes = {
    name: 'Mean of the shots',
    x: hz,
    y: estimates.map((estimate) => Math.hypot(...meanSource(estimate))),
    dots: true,
  };
  const figures: Figure[] = [
    { kind: 'curves', title: 'Source spectrum', xLabel: 'Frequency (Hz)', yLabel: 'Amplitude', curves: [amplitudes] },
  ];
  if (wavelet) {
    const curves = [{ name: 'Wavelet', x: axisValues(wavelet.time), y: wavelet.values }];
    figures.unshift({
      kind: 'curves',
      title: 'Estimated wavelet',
      caption: 'The mean of the shots, within the inverted band.',
      xLabel: 'Time (s)',
      yLabel: 'Amplitude',
      curves,
    });
  }
  if (spectrum) {
    const used = stages.flatMap(({ frequenciesHz }) => frequenciesHz);
    const x = spectrum.total
      .slice(0, Math.ceil((2.5 * Math.max(spectrum.peakHz, ...used)) / spectrum.stepHz))
      .map((_, bin) => bin * spectrum.stepHz);
    const peak = summarise(spectrum.total).max;
    const decibels = (power: Vector, f: number): number =>
      Math.max(-100, 10 * Math.log10(power[Math.round(f / spectrum.stepHz)] / peak));
    const curves = [
      { name: 'Data', x, y: x.map((f) => decibels(spectrum.total, f)) },
      { name: 'Noise', x, y: x.map((f) => decibels(spectrum.noise, f)) },
      { name: 'Inverted', x: used, y: used.map((f) => decibels(spectrum.total, f)), dots: true },
    ];
    figures.push({ kind: 'curves', title: 'Signal and noise', xLabel: 'Frequency (Hz)', yLabel: 'Power (dB)', curves });
  }
  return figures;
}
