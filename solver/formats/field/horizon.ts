// Angle stacks in SEG-Y, read along a horizon.
import { InputError } from '../../contract/errors.ts';
import type { AmplitudeOptions } from '../../contract/field-options.ts';
import { counted } from '../../contract/wording.ts';
import { maxAbs, vectorOf, type Vector } from '../../numerics/vectors.ts';
import { columnOf } from '../arrays/text-grid.ts';
import type { ByteSource, Warn } from '../bytes.ts';
import { findLike } from '../text/columns.ts';
import { readNumericTable, type NumericTable } from '../text/numeric-table.ts';
import { openSegy } from '../traces/segy.ts';
import type { TraceFile } from '../traces/trace-file.ts';

const INLINE = /^(inline|iline|il|inl|line|row|y)(no|m)?$/;
const CROSSLINE = /^(crossline|xline|xl|crl|cdp|cmp|trace|column|x)(no|m)?$/;

/** The columns of the inline, which a single line lacks, and of the crossline. Line numbers go before map coordinates. */
export function cellColumns(
  name: string,
  table: NumericTable,
  given: AmplitudeOptions['columns'] = {},
): [number, number] {
  const numbered = { ...table, names: table.names?.map((label) => (/^[xy]\b/i.test(label) ? '' : label)) };
  const [inline, crossline] = Object.entries({ inline: INLINE, crossline: CROSSLINE }).map(([role, usual]) => {
    const at = findLike(name, numbered, role, given, usual);
    return at < 0 ? findLike(name, table, role, given, usual) : at;
  });
  return crossline >= 0 ? [inline, crossline] : table.columns === 2 ? [-1, 0] : [0, 1];
}

const [REACH, FINE] = [4, 8];

/** By Lanczos's windowed sinc. NaN beyond the trace. */
function valueAt(samples: Vector, place: number): number {
  if (!(place >= 0 && place <= samples.length - 1)) return NaN;
  let [sum, weights] = [0, 0];
  for (let at = Math.floor(place) - REACH + 1; at <= place + REACH; at++) {
    const x = Math.PI * (place - at);
    const weight = x === 0 ? 1 : (REACH * Math.sin(x) * Math.sin(x / REACH)) / (x * x);
    [sum, weights] = [sum + weight * (samples[at] ?? 0), weights + weight];
  }
  return sum / weights;
}

function indexed(
  source: ByteSource,
  isLine: boolean,
  options: AmplitudeOptions,
  warn: Warn,
): { file: TraceFile; traces: Map<string, number> } {
  const { inlineByte = 189, crosslineByte = isLine ? 21 : 193 } = options;
  // These two fields are read without a scalar.
  const file = openSegy(source, { headerBytes: { record: inlineByte, offset: crosslineByte }, lengthUnit: 'm' }, warn);
  const traces = new Map<string, number>();
  for (let trace = 0; trace < file.traces; trace++) {
    const { record, offset, excluded } = file.header(trace);
    if (!excluded) traces.set(`${isLine ? 1 : record} ${offset}`, trace);
  }
  if (file.intervalUs === 0) throw new InputError(`${source.name} has no sample interval.`, 'Export it again.');
  return { file, traces };
}

/** A map for each stack, with a value for each of the horizon's rows. */
export function pickAlong(
  horizon: ByteSource,
  stacks: readonly ByteSource[],
  options: AmplitudeOptions,
  warn: Warn,
): { inline: Vector; crossline: Vector; maps: Vector[] } {
  const table = readNumericTable(horizon, options.decimalMark);
  const { name } = horizon;
  const { columns = {}, windowS = 0 } = options;
  const [inlines, crosslines] = cellColumns(name, table, columns);
  const named = findLike(name, table, 'time', columns, /^(time|twt|t|z)(m?s)?$/);
  const crossline = columnOf(table, crosslines);
  const stored = columnOf(table, named < 0 ? table.columns - 1 : named);
  const inline = inlines < 0 ? crossline.map(() => 1) : columnOf(table, inlines);
  const seconds =
    (options.horizonUnit ?? (maxAbs(stored.filter((time) => time > 0)) < 20 ? 's' : 'ms')) === 's' ? 1 : 1e-3;
  const volumes = stacks.map((source) => indexed(source, inlines < 0, options, warn));
  const maps = volumes.map(() => stored.map(() => NaN));
  const buffers = volumes.map(({ file }) => new Float64Array(file.samples));
  const step = (1e-6 * volumes[0].file.intervalUs) / FINE;
  const shifts = vectorOf(
    2 * Math.floor(Math.min(windowS / step, FINE * buffers[0].length)) + 1,
    (at) => Math.ceil(at / 2) * (at % 2 ? step : -step),
  );
  stored.forEach((time, row) => {
    const readers = volumes.map(({ file, traces }, at) => {
      const trace = traces.get(`${inline[row]} ${crossline[row]}`);
      if (trace === undefined) return () => NaN;
      const { startTimeS, gain } = file.header(trace);
      file.readTrace(trace, buffers[at]);
      const factor = maxAbs(buffers[at]) > 0 ? gain : NaN;
      return (shift: number) =>
        factor * valueAt(buffers[at], (time * seconds + shift - startTimeS) / (1e-6 * file.intervalUs));
    });
    const energies = shifts.map((shift) => readers.reduce((sum, read) => sum + (read(shift) ** 2 || 0), 0));
    const best = shifts[energies.indexOf(maxAbs(energies))];
    readers.forEach((read, at) => (maps[at][row] = read(best)));
  });
  const missed = stored.filter((_, row) => maps.every((map) => Number.isNaN(map[row]))).length;
  if (missed === table.rows)
    throw new InputError(
      `No point of ${name} lies in the stacks.`,
      'Check "inlineByte", "crosslineByte", "horizonUnit" and "columns".',
    );
  if (missed > 0) warn(`${counted(missed, 'point')} of ${name} have no time, or no live trace.`);
  return { inline, crossline, maps };
}
