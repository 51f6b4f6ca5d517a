// The 240-byte trace header that SEG-Y and SU share. Bytes are counted from 1, as in the standard.
import { InputError } from '../../contract/errors.ts';
import { HEADER_FIELDS, type HeaderField, type ShotOptions } from '../../contract/import-options.ts';
import { decodeSample, sampleBytes } from '../samples.ts';
import { METRES_PER_FOOT, type TraceHeader } from './trace-file.ts';

export const TRACE_HEADER_BYTES = 240;

export const BYTE = {
  sequence: 1,
  record: 9,
  channel: 13,
  identification: 29,
  offset: 37,
  receiverElevation: 41,
  sourceElevation: 45,
  sourceDepth: 49,
  elevationScalar: 69,
  coordinateScalar: 71,
  sourceX: 73,
  sourceY: 77,
  receiverX: 81,
  receiverY: 85,
  coordinateUnits: 89,
  delay: 109,
  samples: 115,
  interval: 117,
  weighting: 169,
  cdpX: 181,
  cdpY: 185,
  timeScalar: 215,
} as const;

/** Doubles in revision 2's first extension, which replace the standard header's values unless they are zero. */
const EXTENSION_BYTE: Partial<Record<HeaderField, number>> = {
  receiverElevation: 33,
  sourceElevation: 49,
  sourceDepth: 57,
  sourceX: 97,
  sourceY: 105,
  receiverX: 113,
  receiverY: 121,
  offset: 129,
  cdpX: 161,
  cdpY: 169,
};
const EXTENSION_RECEIVER_DEPTH = 41;

/** Dead, dummy, time break, uphole, sweep, timing, water break, and the gun signatures. */
const isAuxiliary = (identification: number): boolean => identification >= 2 && identification <= 10;

export type HeaderOptions = Pick<ShotOptions, 'headerBytes' | 'coordinateScalar' | 'elevationScalar' | 'lengthUnit'>;

export interface HeaderDialect {
  readonly little: boolean;
  /** SU keeps fields of its own after byte 180. */
  readonly su: boolean;
  readonly feet: boolean;
}

function applyScalar(value: number, scalar: number): number {
  return scalar < 0 ? value / -scalar : value * (scalar || 1);
}

/** Units 2 to 4 are seconds of arc, degrees, and DDDMMSS. */
function toDegrees(value: number, units: number): number {
  if (units !== 4) return units === 2 ? value / 3600 : value;
  const size = Math.abs(value);
  return Math.sign(value) * (Math.floor(size / 1e4) + Math.floor((size % 1e4) / 100) / 60 + (size % 100) / 3600);
}

/** The returned function decodes a header, together with its first extension if the view holds one. */
export function headerDecoder(
  { little, su, feet }: HeaderDialect,
  options: HeaderOptions,
): (view: DataView) => TraceHeader {
  const metres = (options.lengthUnit ?? (feet ? 'ft' : 'm')) === 'ft' ? METRES_PER_FOOT : 1;
  const places = HEADER_FIELDS.map((name) => {
    const given = options.headerBytes?.[name];
    const { byte, type } = typeof given === 'object' ? given : { byte: given ?? BYTE[name], type: 'int32' as const };
    if (byte - 1 + sampleBytes(type) > TRACE_HEADER_BYTES) {
      throw new InputError(
        `headerBytes.${name} runs past the end of the 240-byte trace header.`,
        'Give an earlier byte or a shorter type.',
      );
    }
    return { name, byte, type, given: given !== undefined };
  });

  return (view) => {
    const short = (byte: number): number => view.getInt16(byte - 1, little);
    const extension = (byte: number | undefined): number =>
      byte && view.byteLength > TRACE_HEADER_BYTES ? view.getFloat64(TRACE_HEADER_BYTES + byte - 1, little) : 0;
    const coordinateScalar = options.coordinateScalar ?? short(BYTE.coordinateScalar);
    const elevationScalar = options.elevationScalar ?? short(BYTE.elevationScalar);
    const units = short(BYTE.coordinateUnits);
    const geographic = units >= 2 && units <= 4 && options.lengthUnit === undefined;

    const fields = {} as Record<HeaderField, number>;
    for (const { name, byte, type, given } of places) {
      const stored = su && !given && byte > 180 ? 0 : decodeSample(view, byte - 1, type, little);
      const planar = name.endsWith('X') || name.endsWith('Y');
      const scalar = planar ? coordinateScalar : name === 'record' || name === 'offset' ? 1 : elevationScalar;
      const value = (given ? 0 : extension(EXTENSION_BYTE[name])) || applyScalar(stored, scalar);
      fields[name] = planar && geographic ? toDegrees(value, units) : name === 'record' ? value : value * metres;
    }
    fields.receiverElevation -= extension(EXTENSION_RECEIVER_DEPTH) * metres;
    // Files older than revision 1 may hold anything in the time scalar's place.
    const timeScalar = !su && /^-?10{0,4}$/.test(String(short(BYTE.timeScalar))) ? short(BYTE.timeScalar) : 1;
    const weighting = short(BYTE.weighting);
    return Object.assign(fields, {
      coordinateScalar,
      geographic,
      startTimeS: applyScalar(short(BYTE.delay), timeScalar) / 1000,
      gain: weighting > 0 && weighting < 64 ? 2 ** -weighting : 1,
      excluded: isAuxiliary(short(BYTE.identification)),
    });
  };
}
