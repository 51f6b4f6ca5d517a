// Frequency data as a table, one row for each frequency and trace.
import { acquisitionOf, shotOfTraces, type Point } from '../../contract/acquisition.ts';
import { tableOf, type FrequencyData, type Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { FREQUENCY_COLUMNS as COLUMNS, type ColumnMap } from '../../contract/import-options.ts';
import { columnOf } from '../arrays/text-grid.ts';
import { findColumn } from '../text/columns.ts';
import type { NumericTable } from '../text/numeric-table.ts';

export function frequencyDataToTable({ acquisition, frequenciesHz, values }: FrequencyData): Table {
  const { sources, receivers, receiverOf } = acquisition;
  const shotOf = shotOfTraces(acquisition);
  const traces = receiverOf.length;
  const cells: ((trace: number, frequency: number) => number)[] = [
    (_, frequency) => frequenciesHz[frequency],
    (trace) => shotOf[trace] + 1,
    (trace) => sources.x[shotOf[trace]],
    (trace) => sources.z[shotOf[trace]],
    (trace) => receivers.x[receiverOf[trace]],
    (trace) => receivers.z[receiverOf[trace]],
    (trace, frequency) => values[frequency][2 * trace],
    (trace, frequency) => values[frequency][2 * trace + 1],
  ];
  const fill = (column: number): Float64Array =>
    new Float64Array(traces * values.length).map((_, row) => cells[column](row % traces, Math.floor(row / traces)));
  return tableOf(Object.fromEntries(COLUMNS.map((name, column) => [name, fill(column)])));
}

/** Rows may come in any order. A trace that a frequency lacks is dead there. */
export function tableToFrequencyData(name: string, table: NumericTable, columns: ColumnMap = {}): FrequencyData {
  const [hz, shotNumbers, sourceX, sourceZ, receiverX, receiverZ, real, imaginary] = COLUMNS.map((column) => {
    const index = findColumn(name, table, column, columns);
    if (index < 0)
      throw new InputError(
        `${name} has no column "${column}".`,
        `Give shots as SEG-Y, SU or SEG-2, or as a table with the columns ${COLUMNS.join(', ')}. "columns" maps others to them.`,
      );
    const values = columnOf(table, index);
    const faulty = values.findIndex((value) => !Number.isFinite(value) || (column === 'frequency_hz' && value <= 0));
    if (faulty >= 0)
      throw new InputError(`Row ${faulty + 1} of ${name} has no valid "${column}".`, 'Fill it in, or remove the row.');
    return values;
  });

  const shots = new Map<string, { source: Point; receivers: Point[]; channels: Map<string, number>; index: number }>();
  const places = Array.from(hz, (_, row) => {
    const key = `${shotNumbers[row]} ${sourceX[row]} ${sourceZ[row]}`;
    const station = `${receiverX[row]} ${receiverZ[row]}`;
    const shot = shots.get(key) ?? {
      source: { x: sourceX[row], z: sourceZ[row] },
      receivers: [],
      channels: new Map<string, number>(),
      index: shots.size,
    };
    const channel = shot.channels.get(station) ?? shot.receivers.push({ x: receiverX[row], z: receiverZ[row] }) - 1;
    shots.set(key, shot);
    shot.channels.set(station, channel);
    return [shot.index, channel];
  });
  const acquisition = acquisitionOf([...shots.values()]);
  const frequenciesHz = [...new Set(hz)].sort((a, b) => a - b);
  const values = frequenciesHz.map(() => new Float64Array(2 * acquisition.receiverOf.length));
  places.forEach(([shot, channel], row) =>
    values[frequenciesHz.indexOf(hz[row])].set(
      [real[row], imaginary[row]],
      2 * (acquisition.firstTrace[shot] + channel),
    ),
  );
  return { kind: 'frequency-data', acquisition, frequenciesHz, values };
}
