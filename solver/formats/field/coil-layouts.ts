// Which column of a conductivity meter's file holds what, by each maker's habits.
import { INSTRUMENTS, readingNamed, type Coil, type Reading } from '../../contract/coils.ts';
import { InputError } from '../../contract/errors.ts';
import type { READING_UNITS, SoundingOptions } from '../../contract/field-options.ts';
import type { Warn } from '../bytes.ts';
import { findColumn, simplify } from '../text/columns.ts';
import type { NumericTable } from '../text/numeric-table.ts';

export interface Channel extends Coil {
  readonly column: number;
  readonly isInPhase: boolean;
  readonly unit: (typeof READING_UNITS)[number];
  /** NaN or absent where the file does not say. */
  readonly heightM?: number;
  readonly calibration?: Reading['part'];
  /** What the values are multiplied by. */
  readonly gain?: number;
}

export interface Layout {
  readonly channels: readonly Channel[];
  /** Those of the positions, in a file without names. */
  readonly columns?: SoundingOptions['columns'];
  /** Values that stand for none. */
  readonly dummies?: readonly number[];
}

interface File {
  readonly name: string;
  readonly table: NumericTable;
  readonly options: SoundingOptions;
  readonly warn: Warn;
}

const CMD = /^(cond|inph)(\d)(msm|ppt)?$/;
const DUALEM = /^(hcp|prp)(h|\d+)(qp|ip)/;
const BY_FREQUENCY = /^(?:(\d+)hz([iq])|([iq])(\d+)hz)/;
const BY_NUMBER = /^(real|quad)(\d+)$/;
/** A DUALEM's perpendicular receiver lies this much beyond the coplanar one, and its in-phase part clips here. */
const [PERPENDICULAR_M, CLIPPED_PPT] = [0.1, 327.67];
const GEM_2_SPACING_M = 1.66;

function matching({ names = [] }: NumericTable, pattern: RegExp): { column: number; match: RegExpExecArray }[] {
  return names.flatMap((name, column) => {
    const match = pattern.exec(simplify(name));
    return match ? [{ column, match }] : [];
  });
}

/** The numbers that follow a keyword above the table, on its line or the next. */
function numbersAfter({ preamble = '' }: NumericTable, keyword: string): number[] {
  const found = new RegExp(`${keyword}[ \\t:=]*(?:\\n/?)?([-\\d. \\t]+)`, 'i').exec(preamble)?.[1];
  return found?.trim().split(/\s+/).map(Number) ?? [];
}

function instrumentOf(
  { name, options, warn }: File,
  count: number,
  usual: (keyof typeof INSTRUMENTS)[],
): (typeof INSTRUMENTS)['em31'] {
  const fitting = usual.filter((own) => INSTRUMENTS[own].spacingsM.length === count);
  const chosen = options.instrument ?? fitting.at(0);
  if (!chosen || INSTRUMENTS[chosen].spacingsM.length !== count)
    throw new InputError(
      `${name} has ${count} spacings, which ${chosen ?? 'no known instrument'} has${chosen ? ' not' : ''}.`,
      'Choose another "instrument", or give "coils".',
    );
  if (!options.instrument && fitting.length > 1)
    warn(
      `${name} does not name its instrument, and is taken for a ${chosen}'s. Otherwise set "instrument": "${fitting[1]}".`,
    );
  return INSTRUMENTS[chosen];
}

function given({ name, table, options: { coils = [] } }: File): Layout {
  const find = (own: string | number): number => findColumn(name, table, 'coil', { coil: own });
  return {
    channels: coils.flatMap(({ column, inPhaseColumn, unit, ...coil }) => [
      { ...coil, unit, column: find(column), isInPhase: false },
      ...(inPhaseColumn
        ? [
            {
              ...coil,
              unit: unit.endsWith('S/m') ? 'ppt' : unit,
              column: find(inPhaseColumn),
              isInPhase: true,
            } as const,
          ]
        : []),
    ]),
  };
}

function emagpy({ name, table, options }: File): Layout {
  const channels = (table.names ?? []).flatMap((label, column): Channel[] => {
    const reading = readingNamed(label);
    if (!reading) return [];
    const { part, ...coil } = reading;
    const frequencyHz = coil.frequencyHz || (options.instrument && INSTRUMENTS[options.instrument].frequencyHz);
    if (!frequencyHz)
      throw new InputError(
        `The column ${label} of ${name} names no frequency.`,
        'Give "instrument", or name it as in HCP1.48f10000.',
      );
    const isRatio = part === 'in-phase' || part === 'quadrature';
    return [
      {
        ...coil,
        frequencyHz,
        column,
        isInPhase: part === 'in-phase',
        unit: isRatio ? 'ppt' : 'mS/m',
        calibration: part,
      },
    ];
  });
  return { channels };
}

function cmd(file: File): Layout {
  const found = matching(file.table, CMD);
  const { name, options } = file;
  if (found.length === 0) return { channels: [] };
  const count = Math.max(...found.map(({ match }) => Number(match[2])));
  const { spacingsM, frequencyHz } = instrumentOf(file, count, [
    'cmd-mini-explorer',
    'cmd-explorer',
    'cmd-mini-explorer-6l',
  ]);
  const side = /(hi|lo)[^a-z\\/]*\.\w+$/i.exec(name)?.[1].toLowerCase();
  if (!side && !options.orientation)
    file.warn(
      `The name of ${name} ends in neither Hi nor Lo, so its coils are taken as HCP. Otherwise set "orientation": "VCP".`,
    );
  return {
    channels: found.map(({ column, match }) => ({
      column,
      frequencyHz,
      spacingM: spacingsM[Number(match[2]) - 1],
      orientation: options.orientation ?? (side === 'lo' ? 'VCP' : 'HCP'),
      isInPhase: match[1] === 'inph',
      unit: match[1] === 'inph' ? 'ppt' : 'mS/m',
      calibration: (options.heightM ?? 0) < 0.5 ? 'F-0m' : 'F-1m',
    })),
  };
}

function dualemChannel(column: number, isPerpendicular: boolean, spacingM: number, isInPhase: boolean): Channel {
  const coil = {
    spacingM: spacingM + (isPerpendicular ? PERPENDICULAR_M : 0),
    frequencyHz: INSTRUMENTS['dualem-21'].frequencyHz,
  };
  return { ...coil, column, isInPhase, orientation: isPerpendicular ? 'PRP' : 'HCP', unit: isInPhase ? 'ppt' : 'mS/m' };
}

/** A logger's file has no names: nine numbers of position and state, then for each spacing a clock and four readings. */
function isDualemLog({ names, columns, values }: NumericTable): boolean {
  return (
    !names &&
    (columns === 19 || columns === 24) &&
    Math.abs(values[1]) <= 90 &&
    values[9] === values[14] &&
    values[9] > 0
  );
}

function dualem(file: File): Layout {
  const { table } = file;
  const dummies = [CLIPPED_PPT, -CLIPPED_PPT];
  if (!isDualemLog(table))
    return {
      dummies,
      channels: matching(table, DUALEM).map(({ column, match }) =>
        dualemChannel(column, match[1] === 'prp', Number(match[2]) || 0.5, match[3] === 'ip'),
      ),
    };
  const { spacingsM } = instrumentOf(file, (table.columns - 9) / 5, ['dualem-842', 'dualem-421', 'dualem-21']);
  return {
    dummies,
    columns: { elevation: 1, latitude: 2, longitude: 3 },
    channels: spacingsM.flatMap((spacingM, group) =>
      [0, 1, 2, 3].map((at) => dualemChannel(10 + 5 * group + at, at > 1, spacingM, at % 2 === 1)),
    ),
  };
}

/** A MaxMin's header gives its spacing, and it reads in percent. A GEM-2 has one spacing, and reads in ppm. */
function byFrequency({ table, options }: File): Layout {
  const spacingM = numbersAfter(table, 'COIL ?SEP[AE]RATION').at(0);
  return {
    channels: matching(table, BY_FREQUENCY).map(({ column, match }) => ({
      column,
      orientation: options.orientation ?? 'HCP',
      spacingM: spacingM ?? GEM_2_SPACING_M,
      frequencyHz: Number(match.at(1) ?? match[4]),
      isInPhase: (match.at(2) ?? match[3]) === 'i',
      unit: spacingM ? 'percent' : 'ppm',
    })),
  };
}

/** A helicopter's header lists the coils. The geometry 4 is coaxial, and its readings are stored times four, to match the others. */
function airborne({ name, table }: File): Layout {
  const [frequencies, geometries, spacings] = ['FREQUENCY', 'COILGEOMETRY', 'COILSEP[AE]RATION'].map((keyword) =>
    numbersAfter(table, keyword),
  );
  const channels = matching(table, BY_NUMBER).map(({ column, match }): Channel => {
    const at = Number(match[2]) - 1;
    if (!(frequencies[at] > 0 && spacings[at] > 0))
      throw new InputError(
        `The header of ${name} lacks the frequency or the spacing of coil ${at + 1}.`,
        'Give "coils".',
      );
    const coil = {
      frequencyHz: frequencies[at],
      spacingM: spacings[at],
      orientation: geometries[at] === 4 ? 'VCA' : 'HCP',
    } as const;
    return { ...coil, column, isInPhase: match[1] === 'real', unit: 'ppm', gain: geometries[at] === 4 ? 1 / 4 : 1 };
  });
  return { channels, dummies: numbersAfter(table, 'DUMMY') };
}

export function looksLikeSoundings(table: NumericTable): boolean {
  return (
    isDualemLog(table) ||
    [CMD, DUALEM, BY_FREQUENCY, BY_NUMBER].some((own) => matching(table, own).length > 0) ||
    Boolean(table.names?.some(readingNamed))
  );
}

export function layoutOf(file: File): Layout {
  for (const reader of [given, dualem, emagpy, cmd, byFrequency, airborne]) {
    const layout = reader(file);
    if (layout.channels.length > 0) return layout;
  }
  throw new InputError(
    `No column of ${file.name} is known as a coil's reading.`,
    'Name them as in HCP1.48f10000h1, or give "coils".',
  );
}
