export const percent = (share, digits = 1) => `${(100 * share).toFixed(digits)}%`;
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The mean structural similarity (Wang and others, 2004) over windows of 7 x 7. */
export function similarity(a, b, width, range) {
  const scores = [];
  for (let corner = 0; corner + 6 * width < a.length; corner++) {
    if (corner % width > width - 7) continue;
    const [x, y] = [a, b].map((all) =>
      Array.from({ length: 49 }, (_, at) => all[corner + width * Math.floor(at / 7) + (at % 7)]),
    );
    const [mx, my] = [mean(x), mean(y)];
    const cross = (49 / 48) * mean(x.map((value, at) => (value - mx) * (y[at] - my)));
    const spread = (49 / 48) * mean(x.map((value, at) => (value - mx) ** 2 + (y[at] - my) ** 2));
    const [c1, c2] = [(0.01 * range) ** 2, (0.03 * range) ** 2];
    scores.push(((2 * mx * my + c1) * (2 * cross + c2)) / ((mx * mx + my * my + c1) * (spread + c2)));
  }
  return mean(scores);
}
