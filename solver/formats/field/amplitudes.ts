// Amplitudes on one horizon, as the table inline, crossline, and a column such as angle_15 for each angle. They come as one such
// table, as a map for each angle, or as a stack for each angle together with the horizon.
import { tableOf, type Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import type { AmplitudeOptions } from '../../contract/field-options.ts';
import { counted } from '../../contract/wording.ts';
import { summarise } from '../../numerics/statistics.ts';
import { vectorOf, type Vector } from '../../numerics/vectors.ts';
import { columnOf } from '../arrays/text-grid.ts';
import type { ByteSource, Warn } from '../bytes.ts';
import { detectFormat, readArray } from '../open.ts';
import { readNumericTable, type NumericTable } from '../text/numeric-table.ts';
import { openSegy } from '../traces/segy.ts';
import { cellColumns, pickAlong } from './horizon.ts';

interface Maps {
  readonly inline: Vector;
  readonly crossline: Vector;
  readonly maps: readonly Vector[];
  /** For each map, as far as the files tell. */
  readonly angles: readonly number[];
}

const ANGLE_COLUMN = /^(angle|pp|ps|theta|amp(litude)?)[_ ]?\d|\d ?(deg|°)/i;

export function looksLikeAmplitudes({ names = [] }: NumericTable): boolean {
  return names.filter((name) => ANGLE_COLUMN.test(name)).length > 1;
}

/** The last number in a name, or the middle of a range such as 10-20. */
function angleIn(name: string): number {
  const found = [...name.matchAll(/(\d+(?:\.\d+)?)(?:(?:-|to)(\d+(?:\.\d+)?))?/g)].at(-1);
  return found ? summarise([Number(found[1]), Number(found[2])]).mean : NaN;
}

const angleOfFile = ({ name }: ByteSource): number =>
  angleIn(name.replace(/^.*[\\/]/, '').replace(/\.[a-z]\w*(\.gz)?$/i, ''));

function fromTable(source: ByteSource, { decimalMark, columns }: AmplitudeOptions): Maps {
  const table = readNumericTable(source, decimalMark);
  const [inline, crossline] = cellColumns(source.name, table, columns);
  const rest = Array.from({ length: table.columns }, (_, at) => at).filter(
    (at) => at !== inline && at !== crossline && !/^([xy]|time|twt)\b/i.test(table.names?.[at] ?? ''),
  );
  return {
    inline: inline < 0 ? new Float64Array(table.rows).fill(1) : columnOf(table, inline),
    crossline: columnOf(table, crossline),
    maps: rest.map((at) => columnOf(table, at)),
    angles: rest.map((at) => angleIn(table.names?.[at] ?? '')),
  };
}

/** Rows are inlines. In text, three columns are the inline, the crossline and the amplitude. */
async function fromMap(source: ByteSource, options: AmplitudeOptions, warn: Warn): Promise<Maps> {
  const angles = [angleOfFile(source)];
  if (detectFormat(source) === 'text' && readNumericTable(source, options.decimalMark).columns === 3)
    return { ...fromTable(source, options), angles };
  const { shape, values } = await readArray(source, { decimalMark: options.decimalMark }, { rank: 2 }, warn);
  if (shape.length > 2) throw new InputError(`${source.name} has ${shape.length} axes.`, 'Give a file for each angle.');
  const width = shape[shape.length - 1];
  return {
    angles,
    maps: [values],
    inline: vectorOf(values.length, (at) => Math.floor(at / width) + 1),
    crossline: vectorOf(values.length, (at) => (at % width) + 1),
  };
}

async function readMaps(sources: readonly ByteSource[], options: AmplitudeOptions, warn: Warn): Promise<Maps> {
  const stacks = sources.filter((source) => detectFormat(source) === 'segy');
  const others = sources.filter((source) => !stacks.includes(source));
  if (stacks.length > 0) {
    if (others.length !== 1)
      throw new InputError(
        'Angle stacks need one horizon.',
        'Add its text file to theirs: inline, crossline and time.',
      );
    const named = stacks.map(angleOfFile);
    const areNamed = named.every((angle) => angle < 90) && new Set(named).size === named.length;
    const angles = areNamed
      ? named
      : stacks.map((source) => openSegy(source, { lengthUnit: 'm' }, warn).header(0).offset);
    return { ...pickAlong(others[0], stacks, options, warn), angles };
  }
  if (sources.length === 1 && detectFormat(sources[0]) === 'text') return fromTable(sources[0], options);
  const all = await Promise.all(sources.map((source) => fromMap(source, options, warn)));
  const odd = all.findIndex(
    (own) => String(own.inline) !== String(all[0].inline) || String(own.crossline) !== String(all[0].crossline),
  );
  if (odd >= 0)
    throw new InputError(
      `${sources[odd].name} has other cells than ${sources[0].name}.`,
      'Give maps of one grid, in one order.',
    );
  return { ...all[0], maps: all.flatMap(({ maps }) => maps), angles: all.flatMap(({ angles }) => angles) };
}

/** As interpretation software writes a missing value. */
const isNull = (value: number): boolean =>
  value === -999.25 || value === -9999 || value === -99999 || Math.abs(value) >= 1e30;

export async function readAmplitudes(
  sources: readonly ByteSource[],
  options: AmplitudeOptions,
  warn: Warn,
): Promise<Table> {
  const { inline, crossline, maps, angles: found } = await readMaps(sources, options, warn);
  const { anglesDeg: angles = found, gain = 1 } = options;
  if (
    maps.length === 0 ||
    angles.length !== maps.length ||
    new Set(angles).size < angles.length ||
    !angles.every((angle) => angle >= 0 && angle < 90)
  )
    throw new InputError(
      `The angles of the ${counted(maps.length, 'map')} in ${sources[0].name}${sources.length > 1 ? ' and the other files' : ''} are not known.`,
      'Give "anglesDeg": a different one for each.',
    );
  const columns = maps.map(
    (map, at) => [`angle_${angles[at]}`, map.map((value) => (isNull(value) ? NaN : gain * value))] as const,
  );
  return tableOf({ inline, crossline, ...Object.fromEntries(columns) });
}
