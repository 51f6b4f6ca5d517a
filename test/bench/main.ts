// npm run -s bench -- NAME ARGS. Each benchmark prints one line of JSON; docs/performance.md has the results.
import { benchViewer, benchWindow } from './app.ts';
import { benchField } from './field.ts';
import { benchHelmholtz } from './helmholtz.ts';
import { benchImaging, benchLargeImage } from './imaging.ts';
import { benchLinear } from './linear.ts';
import { benchMarmousi, benchMumps } from './peers.ts';
import { benchLargeLine, benchScale } from './scale.ts';

const BENCHMARKS = {
  helmholtz: benchHelmholtz,
  mumps: benchMumps,
  marmousi: benchMarmousi,
  viewer: benchViewer,
  window: benchWindow,
  imaging: benchImaging,
  'large-image': benchLargeImage,
  linear: benchLinear,
  field: benchField,
  scale: benchScale,
  'large-line': benchLargeLine,
};
const [name, ...args] = process.argv.slice(2);
if (name in BENCHMARKS)
  console.log(JSON.stringify(await BENCHMARKS[name](...args.map((text) => Number(text) || text))));
else {
  console.error(
    'usage: npm run -s bench -- helmholtz NX NZ NRHS | mumps NX NZ NRHS | marmousi | viewer [NX NZ] | window | imaging | large-image [SIDE] | linear [SIDE LENGTH] | field | scale [METHOD ...] | large-line [GIB]',
  );
  process.exitCode = 2;
}
