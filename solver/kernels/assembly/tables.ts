// The tables of an elimination plan, as numerics/sparse/plan.ts lays them out.

/** One front. `factor` and `update` count complex numbers; the `...From` fields index the tables below. */
export class Front {
  first: usize;
  pivots: usize;
  boundary: usize;
  boundaryFrom: usize;
  factor: usize;
  update: usize;
  parent: i32;
  left: i32;
  right: i32;
  /** Runs that carry this front's update into its parent, and how many of its rows are the parent's pivots. */
  runsFrom: usize;
  runsTo: usize;
  parentPivots: usize;
  parentRowsFrom: usize;
  entriesFrom: usize;
  entriesTo: usize;
}

/** Addresses, in the order that numerics/sparse/grid-solver.ts writes them. */
export class Tables {
  frontCount: usize;
  fronts: usize;
  /** For each boundary node, the byte offset of its line in a plane. */
  boundaryLines: usize;
  /** For each boundary node, its row in the parent front. */
  parentRows: usize;
  /** (start, end) in a front's boundary of nodes that are consecutive in the parent too. */
  runs: usize;
  /** (index in `values`, row, column) of the matrix entries that each front assembles. */
  entries: usize;
  /** The front of each node, in elimination order. */
  frontOf: usize;
  /** 0, 64, 128, ... */
  consecutiveLines: usize;
  values: usize;
  factor: usize;
  /** Each pivot block's rows, in the order of its pivoting. */
  rowOrder: usize;
  updates: usize;
  /** Scratch, each large enough for the largest front. */
  panel: usize;
  lines: usize;
  solved: usize;
  rowOffsets: usize;
  /** One bit per plane and front: its right-hand side is not zero; its solution is asked for. */
  loaded: usize;
  wanted: usize;
}

export function frontAt(tables: Tables, index: usize): Front {
  return changetype<Front>(tables.fronts + index * offsetof<Front>());
}
