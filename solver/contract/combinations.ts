export const MOST_SWEPT_RUNS = 1000;

/** Each way to take one value from every list. The last list varies fastest. */
export function combinations<Value>(lists: readonly (readonly Value[])[]): Value[][] {
  return lists.reduce<Value[][]>((all, values) => all.flatMap((some) => values.map((value) => [...some, value])), [[]]);
}

export function combinationCount(lists: readonly (readonly unknown[])[]): number {
  return lists.reduce((count, { length }) => count * length, 1);
}
