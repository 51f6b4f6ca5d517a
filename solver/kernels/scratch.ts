import { Heap } from './heap.ts';

let scratch: { readonly heap: Heap; readonly address: number; readonly doubles: number } | undefined;

/** Each thread's one piece of kernel memory for work within a call. It only grows. */
export function scratchOf(doubles: number): { heap: Heap; address: number; view: Float64Array } {
  if (!scratch || scratch.doubles < doubles) {
    const heap = new Heap('double', scratch?.heap.kernels);
    scratch = { heap, address: heap.allocate(8 * doubles), doubles };
  }
  return { ...scratch, view: scratch.heap.doubles(scratch.address, doubles) };
}
