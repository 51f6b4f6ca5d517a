import { ESLint } from 'eslint';
import { expect, it } from 'vitest';
import { ROOT } from './support/cli.ts';

const eslint = new ESLint({ cwd: ROOT });

it.each([
  ['solver/numerics/vectors.ts', '../seismic/placement.ts', 1],
  ['solver/seismic/wave/pml.ts', '../../runtime/worker-pool.ts', 1],
  ['solver/seismic/wave/pml.ts', 'node:fs', 1],
  ['solver/contract/errors.ts', '../numerics/vectors.ts', 1],
  ['renderer/main.ts', '../solver/numerics/vectors.ts', 1],
  ['solver/seismic/wave/pml.ts', '../../numerics/vectors.ts', 0],
  ['renderer/main.ts', '../solver/contract/errors.ts', 0],
])('counts for %s importing %s %i breaches of the layers', async (filePath, target, breaches) => {
  const [{ messages }] = await eslint.lintText(`import '${target}';\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(new Array(breaches).fill('no-restricted-imports'));
});
