// npm run screenshots: the gallery's pictures from each example's own result, then the manual's from the real app.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { clippedRange, sortedSample } from '../renderer/raster/colours.ts';
import { PALETTE_SIZE, paletteColours } from '../solver/contract/palettes.ts';
import { clamp, summarise } from '../solver/contract/summary.ts';
import { METHODS } from '../solver/methods/catalogue.ts';
import { readFigures } from '../solver/project/figures-file.ts';
import { launchBrowser, openApp } from './support/browser.ts';
import { ROOT, fathom, scratchFolder } from './support/cli.ts';
import { serve } from './support/server.ts';

const [folder, remove] = scratchFolder();

/** Where the first figure is a chart: its curves alone, in colours that suit both themes. */
function curvesPicture({ curves, isMap }) {
  const [x, y] = ['x', 'y'].map((axis) => summarise(curves.flatMap((curve) => Array.from(curve[axis]))));
  const scales = [300 / (x.max - x.min), 130 / (y.max - y.min)].map((own, _, both) =>
    isMap ? Math.min(...both) : own,
  );
  const place = (a, b) =>
    `${(160 + scales[0] * (a - (x.min + x.max) / 2)).toFixed(1)} ${(75 - scales[1] * (b - (y.min + y.max) / 2)).toFixed(1)}`;
  const paths = curves.map((curve, index) => {
    const steps = Array.from(curve.x, (own, at) =>
      Number.isNaN(curve.y[at])
        ? ''
        : curve.dots
          ? `M${place(own, curve.y[at])}h0`
          : `${Number.isFinite(curve.y[at - 1]) ? 'L' : 'M'}${place(own, curve.y[at])}`,
    );
    return `<path d="${steps.join('')}" stroke="${['#3b9ad9', '#f0883e', '#35b779'][index % 3]}" stroke-width="${curve.dots ? 3 : 1.5}"/>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 320 150" fill="none" stroke-linecap="round" stroke-linejoin="round">${paths.join('')}</svg>\n`;
}

/** Of the first figure if that is a chart; otherwise of the first image that is not the given model again. */
async function galleryPicture(id) {
  await fathom('example', id, join(folder, id));
  await fathom('run', join(folder, id, 'job.json'), '--out', join(folder, id, 'out'));
  const figures = await readFigures(join(folder, id, 'out', 'figures.bin'));
  if (figures[0].kind === 'curves')
    return writeFileSync(join(ROOT, 'resources/gallery', `${id}.svg`), curvesPicture(figures[0]));
  const images = figures.filter(({ kind }) => kind === 'image');
  const { grid, palette, range } = images.find(({ sources }) => !sources) ?? images[0];
  const [low, high] = range ?? clippedRange(sortedSample([grid]), 0, false);
  const data = Uint8Array.from(grid.values, (value) => clamp((value - low) / (high - low), 0, 1) * (PALETTE_SIZE - 1));
  const png = encode({
    width: grid.x.count,
    height: grid.z.count,
    data,
    channels: 1,
    palette: paletteColours(palette),
  });
  writeFileSync(join(ROOT, 'resources/gallery', `${id}.png`), png);
}

async function manualPictures() {
  const [browser, server] = await Promise.all([launchBrowser(), serve(join(folder, 'home'))]);
  const app = await openApp(browser, server.url, { viewport: { width: 1360, height: 800 } });
  const shoot = async (name, settleMs = 600) => {
    await app.page.mouse.move(1000, 20);
    await app.page.waitForTimeout(settleMs);
    await app.page.screenshot({ path: join(ROOT, 'docs/images', `${name}.png`) });
  };
  await app.button('Full-waveform inversion').click();
  await app.status(/Done/).waitFor();
  await app.field('Compare with').selectOption({ label: 'True model' });
  await app.button('Profile').click();
  await app.button('Outputs of FWI').click();
  await shoot('workbench');

  await app.button('Switch light and dark').click();
  await app.tab('Data fit').click();
  await app.radio('Wiggle').waitFor();
  await shoot('data-fit');
  await app.button('Set up again').click();
  await app.status(/About/).waitFor();
  await app.button('Switch light and dark').click();
  await shoot('set-up', 2000);
  await app.drop(join(folder, 'fwi', 'shots.sgy'));
  await app.tab('Trace headers').waitFor();
  await shoot('import');
  await browser.close();
  await server.stop();
}

const wanted = process.argv.slice(2);
for (const { id } of METHODS) if (wanted.length === 0 || wanted.includes(id)) await galleryPicture(id);
if (wanted.length === 0) await manualPictures();
remove();
