import type { FileFormat } from '../../solver/contract/import-options.ts';

const TRACES: readonly FileFormat[] = ['segy', 'su', 'seg2'];
const WITH_HEADERS: readonly FileFormat[] = ['segy', 'su'];

/** The options that only some formats have a use for. */
const FORMATS_OF: Partial<Record<string, readonly FileFormat[]>> = {
  byteOrder: ['raw', ...WITH_HEADERS],
  shape: ['raw', 'text', 'npy'],
  dataType: ['raw'],
  skipBytes: ['raw'],
  variable: ['mat', 'hdf5'],
  page: ['tiff', 'fits'],
  decimalMark: ['text'],
  coordinateScalar: WITH_HEADERS,
  elevationScalar: WITH_HEADERS,
  completeTracesOnly: TRACES,
  lengthUnit: TRACES,
  elevations: TRACES,
  datumM: TRACES,
  line: TRACES,
  inlineByte: WITH_HEADERS,
  crosslineByte: WITH_HEADERS,
  horizonUnit: WITH_HEADERS,
  windowS: WITH_HEADERS,
  sourceDepthM: TRACES,
  receiverDepthM: TRACES,
};

export function appliesTo(option: string, format: FileFormat | undefined): boolean {
  return format === undefined || (FORMATS_OF[option]?.includes(format) ?? true);
}
