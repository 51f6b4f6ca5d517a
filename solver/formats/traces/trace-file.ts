/** What a trace's header says, with scalars applied and lengths in metres. A field that is absent is zero. */
export interface TraceHeader {
  readonly record: number;
  readonly sourceX: number;
  readonly sourceY: number;
  readonly sourceElevation: number;
  /** Below the surface at the source. */
  readonly sourceDepth: number;
  readonly receiverX: number;
  readonly receiverY: number;
  readonly receiverElevation: number;
  readonly offset: number;
  readonly cdpX: number;
  readonly cdpY: number;
  readonly coordinateScalar: number;
  /** If so, X and Y are degrees of longitude and latitude. */
  readonly geographic: boolean;
  readonly startTimeS: number;
  /** What the stored samples are multiplied by. */
  readonly gain: number;
  /** Flagged as dead, or as something other than a seismic trace. */
  readonly excluded: boolean;
}

/** An open SEG-Y, SU or SEG-2 file. Traces are read on demand, in any order. */
export interface TraceFile {
  readonly name: string;
  readonly container: 'SEG-Y' | 'SU' | 'SEG-2';
  readonly byteOrder: 'little' | 'big';
  /** The sample format's code in the container's own standard. */
  readonly formatCode: number;
  readonly traces: number;
  /** Of the longest trace. */
  readonly samples: number;
  /** Zero where the file does not say. */
  readonly intervalUs: number;
  readonly text: string;
  readonly textEncoding?: 'ascii' | 'ebcdic';
  header(trace: number): TraceHeader;
  /** The stored values, without the gain, padded with zeros. */
  readTrace(trace: number, out: Float64Array): void;
}

export const METRES_PER_FOOT = 0.3048;
