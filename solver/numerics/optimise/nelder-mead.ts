/** A minimum without derivatives, from a simplex of this size, until its corners are within `tolerance` of each other. */
export function nelderMead(
  valueAt: (x: readonly number[]) => number,
  start: readonly number[],
  size: number,
  tolerance: number,
): number[] {
  const corner = (x: number[]): { x: number[]; value: number } => {
    const value = valueAt(x);
    return { x, value: Number.isNaN(value) ? Infinity : value };
  };
  let corners = [-1, ...start.keys()].map((axis) =>
    corner(start.map((value, at) => value + size * Number(at === axis))),
  );
  for (let step = 0; step < 500 * start.length; step++) {
    corners.sort((a, b) => a.value - b.value || 0);
    const [best, worst, others] = [corners[0], corners[start.length], corners.slice(0, -1)];
    if (corners.every(({ x }) => x.every((value, at) => Math.abs(value - best.x[at]) < tolerance))) break;
    const middle = start.map((_, at) => others.reduce((sum, { x }) => sum + x[at], 0) / others.length);
    const along = (share: number): typeof best =>
      corner(middle.map((value, at) => value + share * (value - worst.x[at])));
    let next = along(1);
    if (next.value < best.value) next = [along(2), next].reduce((far, near) => (far.value < next.value ? far : near));
    else if (next.value >= others[others.length - 1].value) {
      const inner = along(next.value < worst.value ? 0.5 : -0.5);
      if (!(inner.value < Math.min(next.value, worst.value))) {
        corners = corners.map((own) =>
          own === best ? own : corner(own.x.map((value, at) => (value + best.x[at]) / 2)),
        );
        continue;
      }
      next = inner;
    }
    corners = [...others, next];
  }
  return corners.reduce((best, own) => (own.value < best.value ? own : best)).x;
}
