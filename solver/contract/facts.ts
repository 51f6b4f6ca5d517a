// A dataset in a few words.
import { offsetsOf, shotCount } from './acquisition.ts';
import { axisEnd, type Acquisition, type Axis, type Dataset } from './datasets.ts';
import { sampleCount } from './ensemble.ts';
import { matrixView } from './matrix.ts';
import { summarise } from './summary.ts';
import type { Viewable } from './views.ts';
import { counted, formatNumber } from './wording.ts';

type Fact = readonly [label: string, value: string];

function span(values: ArrayLike<number>, unit: string): string {
  const { min, max, finite } = summarise(values);
  if (finite === 0) return 'none';
  return `${formatNumber(min)}${max > min ? ` to ${formatNumber(max)}` : ''} ${unit}`.trim();
}

function axisFact(axis: Axis): Fact {
  const every = axis.unit ? `, every ${formatNumber(axis.step)} ${axis.unit}` : '';
  return [axis.label, span([axis.origin, axisEnd(axis)], axis.unit) + every];
}

function surveyFacts(acquisition: Acquisition): Fact[] {
  const { sources, receivers, receiverOf } = acquisition;
  return [
    ['Survey', `${counted(shotCount(acquisition), 'shot')}, ${counted(receiverOf.length, 'trace')}`],
    ['Sources', `x ${span(sources.x, 'm')}, depth ${span(sources.z, 'm')}`],
    ['Receivers', `x ${span(receivers.x, 'm')}, depth ${span(receivers.z, 'm')}`],
    ['Offsets', span(offsetsOf(acquisition), 'm')],
  ];
}

/** Without what is too large to send to the window. */
export function viewableOf(data: Dataset | Viewable): Viewable {
  if (data.kind === 'matrix') return 'values' in data ? matrixView(data) : data;
  if (data.kind !== 'gathers') return data;
  const { kind, acquisition, samples, intervalS } = data;
  return { kind, acquisition, samples, intervalS };
}

/** The first fact is the one to show where there is room for one only. */
export function describeDataset(data: Viewable): Fact[] {
  switch (data.kind) {
    case 'grid':
    case 'ensemble':
    case 'wavefields':
      return [
        ['Size', `${data.z.count} × ${data.x.count} nodes`],
        ...(data.kind === 'ensemble' ? [['Samples', String(sampleCount(data))] as const] : []),
        axisFact(data.x),
        axisFact(data.z),
        data.kind !== 'wavefields'
          ? ['Values', span(data.values, data.unit)]
          : ['Frequencies', span(data.frequenciesHz, 'Hz')],
      ];
    case 'image':
      return [
        ['Size', `${data.x.count} × ${data.z.count} pixels, ${data.planes.length > 1 ? 'colour' : 'grey'}`],
        [
          'Values',
          span(
            data.planes.map(summarise).flatMap(({ min, max }) => [min, max]),
            '',
          ),
        ],
        ...(data.saturation === undefined ? [] : [['Saturated at', formatNumber(data.saturation)] as const]),
      ];
    case 'gathers':
      return [
        ...surveyFacts(data.acquisition),
        ['Record', `${data.samples} samples, every ${formatNumber(1000 * data.intervalS)} ms`],
      ];
    case 'frequency-data':
      return [...surveyFacts(data.acquisition), ['Frequencies', span(data.frequenciesHz, 'Hz')]];
    case 'series':
      return [['Size', counted(data.time.count, 'sample')], axisFact(data.time), ['Values', span(data.values, '')]];
    case 'matrix':
      return [
        ['Size', `${data.rows} × ${data.columns}`],
        ['Entries', String(data.entries)],
      ];
    case 'table':
      return [
        ['Size', `${counted(data.columns[0].values.length, 'row')}, ${counted(data.columns.length, 'column')}`],
        ...data.columns.map(({ name, values }): Fact => [name, span(values, '')]),
      ];
  }
}
