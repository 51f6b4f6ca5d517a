import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterEach, beforeEach, expect } from 'vitest';

/** For tests that build on each other: a failure leaves a screenshot, and fails the rest at once. */
export function inSequence(current) {
  let failure;
  beforeEach(({ onTestFailed }) => {
    if (failure) throw new Error(`An earlier step failed; see ${failure}.`);
    onTestFailed(async ({ task }) => {
      failure = join(tmpdir(), `fathom-${basename(task.file.name)}.png`);
      await current().page.screenshot({ path: failure });
    });
  });
  afterEach(() => expect(current().faults.splice(0)).toEqual([]));
}
