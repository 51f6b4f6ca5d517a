import { expect } from 'vitest';

/** Each number within a share of the wanted one. */
export function expectNear(found, wanted, share) {
  const [values, targets] = [found, wanted].map((own) => (typeof own === 'number' ? [own] : [...own]));
  expect(values).toHaveLength(targets.length);
  values.forEach((value, at) =>
    expect(Math.abs(value / targets[at] - 1), `${value} for ${targets[at]}`).toBeLessThanOrEqual(share),
  );
}

export function expectBetween(value, low, high) {
  expect(value).toBeGreaterThanOrEqual(low);
  expect(value).toBeLessThanOrEqual(high);
}

export const columnOf = (table, name) => table.columns.find((column) => column.name === name).values;
