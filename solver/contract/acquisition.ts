import { gridOn, type Acquisition, type Grid, type Positions, type ShotGathers } from './datasets.ts';

export interface Point {
  readonly x: number;
  readonly z: number;
}

export interface Shot {
  readonly source: Point;
  readonly receivers: readonly Point[];
}

export function toPositions(points: readonly Point[]): Positions {
  return { x: Float64Array.from(points, ({ x }) => x), z: Float64Array.from(points, ({ z }) => z) };
}

/** Receivers within a tenth of a millimetre of each other count as one. */
export function acquisitionOf(shots: readonly Shot[]): Acquisition {
  const indexOf = new Map<string, number>();
  const distinct: Point[] = [];
  const firstTrace = new Int32Array(shots.length + 1);
  shots.forEach(({ receivers }, shot) => (firstTrace[shot + 1] = firstTrace[shot] + receivers.length));
  const receiverOf = new Int32Array(firstTrace[shots.length]);
  shots.forEach(({ receivers }, shot) =>
    receivers.forEach((receiver, channel) => {
      const key = `${Math.round(receiver.x * 1e4)} ${Math.round(receiver.z * 1e4)}`;
      if (!indexOf.has(key)) indexOf.set(key, distinct.push(receiver) - 1);
      receiverOf[firstTrace[shot] + channel] = indexOf.get(key) ?? 0;
    }),
  );
  return {
    sources: toPositions(shots.map(({ source }) => source)),
    receivers: toPositions(distinct),
    firstTrace,
    receiverOf,
  };
}

export function shotCount({ sources }: Acquisition): number {
  return sources.x.length;
}

export function shotAt({ sources, receivers, firstTrace, receiverOf }: Acquisition, shot: number): Shot {
  const channels = receiverOf.subarray(firstTrace[shot], firstTrace[shot + 1]);
  return {
    source: { x: sources.x[shot], z: sources.z[shot] },
    receivers: Array.from(channels, (receiver) => ({ x: receivers.x[receiver], z: receivers.z[receiver] })),
  };
}

/** The shots from `from` up to `to`, with only the receivers that they use. */
export function sliceShots(acquisition: Acquisition, from: number, to: number): Acquisition {
  if (to - from === shotCount(acquisition)) return acquisition;
  return acquisitionOf(Array.from({ length: to - from }, (_, shot) => shotAt(acquisition, from + shot)));
}

/** Each trace's shot. */
export function shotOfTraces({ firstTrace, receiverOf }: Acquisition): Int32Array {
  const shots = new Int32Array(receiverOf.length);
  for (let shot = 0; shot + 1 < firstTrace.length; shot++) shots.fill(shot, firstTrace[shot], firstTrace[shot + 1]);
  return shots;
}

/** Each trace's straight distance from source to receiver. */
export function offsetsOf(acquisition: Acquisition): Float64Array {
  const { sources, receivers, receiverOf } = acquisition;
  const shotOf = shotOfTraces(acquisition);
  return new Float64Array(receiverOf.length).map((_, trace) => {
    const [shot, receiver] = [shotOf[trace], receiverOf[trace]];
    return Math.hypot(receivers.x[receiver] - sources.x[shot], receivers.z[receiver] - sources.z[shot]);
  });
}

/** One shot as an image, time downwards. */
export function gatherImage(gathers: ShotGathers, shot: number): Grid {
  const { firstTrace } = gathers.acquisition;
  const channels = firstTrace[shot + 1] - firstTrace[shot];
  const values = new Float64Array(gathers.samples * channels);
  const trace = new Float64Array(gathers.samples);
  for (let channel = 0; channel < channels; channel++) {
    gathers.readTrace(firstTrace[shot] + channel, trace);
    for (let sample = 0; sample < trace.length; sample++) values[sample * channels + channel] = trace[sample];
  }
  const z = {
    label: 'Time',
    unit: 's',
    count: gathers.samples,
    origin: gathers.startTimeS(firstTrace[shot]),
    step: gathers.intervalS,
  };
  return gridOn({ z, x: { label: 'Receiver', unit: '', count: channels, origin: 1, step: 1 } }, values, '');
}

/** One value a trace as an image, a shot to a row. */
export function byShotAndChannel(acquisition: Acquisition, values: Float64Array, unit: string): Grid {
  const { firstTrace } = acquisition;
  const shots = shotCount(acquisition);
  const channels = firstTrace.reduce(
    (most, first, shot) => (shot > 0 ? Math.max(most, first - firstTrace[shot - 1]) : 0),
    0,
  );
  const table = new Float64Array(shots * channels).fill(NaN);
  for (let shot = 0; shot < shots; shot++)
    table.set(values.subarray(firstTrace[shot], firstTrace[shot + 1]), shot * channels);
  const counting = { unit: '', origin: 1, step: 1 };
  return gridOn(
    { z: { ...counting, label: 'Shot', count: shots }, x: { ...counting, label: 'Receiver', count: channels } },
    table,
    unit,
  );
}
