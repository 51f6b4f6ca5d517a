// Real dense matrices in kernel memory, for products that are too large for plain loops.
import { Heap, LINE_BYTES } from '../../kernels/heap.ts';
import type { Vector } from '../vectors.ts';

/** Rows come in whole tiles, of which the kernel's blocks are parts. */
export const TILE = 32;
const PER_LINE = LINE_BYTES / 8;

const roundUp = (count: number, unit: number): number => Math.ceil(count / unit) * unit;

/** Row-major, and padded with zeros to whole tiles of rows and to whole lines. */
export class Matrix {
  readonly heap: Heap;
  readonly address: number;
  readonly rows: number;
  readonly columns: number;
  /** In numbers. */
  readonly stride: number;

  /** Matrices that are multiplied must share a heap. */
  constructor(rows: number, columns: number, heap: Heap = new Heap('double')) {
    [this.heap, this.rows, this.columns] = [heap, rows, columns];
    this.stride = roundUp(columns, TILE) + PER_LINE;
    this.address = heap.allocate(8 * this.stride * roundUp(rows, TILE));
    this.values.fill(0);
  }

  /** It goes stale when the heap next grows. */
  get values(): Vector {
    return this.heap.doubles(this.address, this.stride * roundUp(this.rows, TILE));
  }

  row(row: number): Vector {
    return this.heap.doubles(this.addressOf(row), this.columns);
  }

  addressOf(row: number, column: number = 0): number {
    return this.address + 8 * (row * this.stride + column);
  }

  /** this += factor a b', for a and b of one width. With `lower`, tiles above the diagonal are left out. */
  addProduct(a: Matrix, b: Matrix, factor: number = 1, lower: boolean = false): this {
    for (let column = 0; column < b.rows; column += TILE)
      this.addTileColumn(a, b, factor, lower ? column : 0, column, a.columns);
    return this;
  }

  /** That product for one tile's columns, from a row on, over the first `width` columns of a and b. */
  addTileColumn(a: Matrix, b: Matrix, factor: number, row: number, column: number, width: number): void {
    const rows = roundUp(a.rows - row, 2);
    const columns = Math.min(TILE, roundUp(b.rows - column, 4));
    const operands = [a.addressOf(row), b.addressOf(column), 8 * a.stride] as const;
    const bytes = 8 * roundUp(width, 2);
    this.heap.kernels.addProducts(
      this.addressOf(row, column),
      8 * this.stride,
      ...operands,
      rows,
      columns,
      bytes,
      factor,
    );
  }

  /** A row of this += factor times the first row of `x`, which is as wide. */
  addToRow(row: number, factor: number, x: Matrix): void {
    const at = this.addressOf(row);
    this.heap.kernels.combine(at, 1, at, factor, x.address, 8 * roundUp(this.columns, PER_LINE));
  }

  /** The lower triangle, row by row. */
  packLower(): Vector {
    const packed = new Float64Array((this.rows * (this.rows + 1)) / 2);
    for (let row = 0; row < this.rows; row++) packed.set(this.row(row).subarray(0, row + 1), (row * (row + 1)) / 2);
    return packed;
  }

  addLower(packed: Vector): this {
    const { values, stride } = this;
    for (let row = 0, from = 0; row < this.rows; row++)
      for (let at = row * stride, end = at + row; at <= end; at++) values[at] += packed[from++];
    return this;
  }
}
