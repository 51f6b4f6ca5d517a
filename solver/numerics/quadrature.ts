import { joined, vectorOf, type Vector } from './vectors.ts';

export interface Quadrature {
  readonly nodes: Vector;
  readonly weights: Vector;
}

const rules = new Map<number, Quadrature>();

/** On [-1, 1], ascending. */
export function gaussLegendre(count: number): Quadrature {
  const legendre = (x: number): { value: number; slope: number } => {
    let [before, value] = [0, 1];
    for (let n = 1; n <= count; n++) [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
    return { value, slope: (count * (x * value - before)) / (x * x - 1) };
  };
  const made = (): Quadrature => {
    const nodes = vectorOf(count, (at) => {
      let x = -Math.cos((Math.PI * (at + 0.75)) / (count + 0.5));
      for (let step = 0; step < 6; step++) x -= legendre(x).value / legendre(x).slope;
      return x;
    });
    return { nodes, weights: nodes.map((x) => 2 / (1 - x * x) / legendre(x).slope ** 2) };
  };
  const rule = rules.get(count) ?? made();
  rules.set(count, rule);
  return rule;
}

/** That rule between each two breaks. */
export function gaussPanels(breaks: ArrayLike<number>, count: number): Quadrature {
  const { nodes, weights } = gaussLegendre(count);
  const halves = Array.from({ length: breaks.length - 1 }, (_, at) => (breaks[at + 1] - breaks[at]) / 2);
  return {
    nodes: joined(halves.map((half, at) => nodes.map((x) => breaks[at] + half * (1 + x)))),
    weights: joined(halves.map((half) => weights.map((weight) => half * weight))),
  };
}
