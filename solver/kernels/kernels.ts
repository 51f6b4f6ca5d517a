import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';

export type Precision = 'single' | 'double';

type Address = number;
type PointKernel = (
  fields: Address,
  planeBytes: number,
  visits: Address,
  count: number,
  tapLines: Address,
  tapWeights: Address,
  values: Address,
) => void;
type StencilKernel = (
  first: Address,
  second: Address,
  nodes: number,
  starts: Address,
  taps: Address,
  perNode: Address,
) => void;

/** The exports of assembly/index.ts, where each is described. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  factor(tables: Address): void;
  solve(tables: Address, fields: Address, planeBytes: number): void;
  clearLoaded(tables: Address, fields: Address, planeBytes: number): void;
  subtractMatrixProduct(tables: Address, out: Address, plane: Address): void;
  addFields(out: Address, correction: Address, bytes: number): void;
  markAncestors(tables: Address, marks: Address): void;
  markVisits(tables: Address, marks: Address, visits: Address, count: number, tapLines: Address): void;
  readonly spread: PointKernel;
  readonly collect: PointKernel;
  readonly correlate: StencilKernel;
  readonly scatter: StencilKernel;
  dot(a: Address, b: Address, bytes: number): number;
  combine(out: Address, a: number, x: Address, b: number, y: Address, bytes: number): void;
  multiply(x: Address, y: Address, bytes: number): void;
  smooth(
    values: Address,
    height: number,
    width: number,
    down: Address,
    across: Address,
    couplingZ: number,
    couplingX: number,
  ): void;
  conjugateScaled(out: Address, plane: Address, nodes: number, factors: Address): void;
  addProducts(
    c: Address,
    cStride: number,
    a: Address,
    b: Address,
    stride: number,
    rows: number,
    columns: number,
    bytes: number,
    factor: number,
  ): void;
  fourierPass(...operands: [xr: Address, xi: Address, yr: Address, yi: Address, ...layout: number[]]): void;
  partSpectra(packed: Address, rows: number, half: number, out: Address, stride: number, plane: number): void;
  joinSpectra(
    packed: Address,
    rows: number,
    half: number,
    from: Address,
    stride: number,
    plane: number,
    factor: number,
  ): void;
  hermitianFactor(triangle: Address, size: number, floor: number): void;
  substitute(triangle: Address, x: Address, count: number): void;
  energy(plane: Address, nodes: number, sums: Address): void;
  unpack(out: Address, plane: Address, nodes: number, positions: Address, lanes: number): void;
}

const modules = new Map<string, WebAssembly.Module>();

function readKernels(name: string): Uint8Array<ArrayBuffer> {
  return readFileSync(createRequire(import.meta.url).resolve(`#dist/kernels/${name}.wasm`));
}

let fusedMultiplyAdd: boolean | undefined;

/** Whether this engine runs relaxed SIMD. Node 20 has it behind a flag, which this sets for the whole process. */
export function enableFusedMultiplyAdd(): boolean {
  if (fusedMultiplyAdd === undefined) {
    const bytes = readKernels('single-fma');
    if (!WebAssembly.validate(bytes)) setFlagsFromString('--experimental-wasm-relaxed-simd');
    fusedMultiplyAdd = WebAssembly.validate(bytes);
  }
  return fusedMultiplyAdd;
}

/** A new instance of the kernels, with a memory of its own. */
export function instantiateKernels(precision: Precision, fused: boolean = enableFusedMultiplyAdd()): Kernels {
  const name = fused ? `${precision}-fma` : precision;
  const module = modules.get(name) ?? new WebAssembly.Module(readKernels(name));
  modules.set(name, module);
  return new WebAssembly.Instance(module).exports as unknown as Kernels;
}
