// Each method's example from the gallery, and the views that only some methods have.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { METHODS } from '../../solver/methods/catalogue.ts';
import { launchBrowser, openApp } from '../support/browser.ts';
import { scratchFolder } from '../support/cli.ts';
import { CMD_EXPORT } from '../support/field-files.ts';
import { inSequence } from '../support/sequence.ts';
import { serve } from '../support/server.ts';

const [folder, remove] = scratchFolder();
let browser, server, app;

beforeAll(async () => {
  [browser, server] = await Promise.all([launchBrowser(), serve(join(folder, 'home'))]);
  app = await openApp(browser, server.url);
});
inSequence(() => app);
afterAll(async () => {
  await browser?.close();
  await server?.stop();
  remove();
});

/** These have the outputs of others, and take long; the command line's test runs them to the end. */
const ONLY_STARTED = ['fwi', 'lrwi', 'extended-fwi'];

async function dragOver(from, to) {
  const { x, y, width, height } = await app.main.locator('canvas').first().boundingBox();
  await app.page.mouse.move(x + width / 2 + from[0], y + height / 2 + from[1]);
  await app.page.mouse.down();
  await app.page.mouse.move(x + width / 2 + to[0], y + height / 2 + to[1], { steps: 3 });
  await app.page.mouse.up();
}

const AFTERWARDS = {
  async deblur() {
    await app.button('Deblurred', app.tree).click();
    expect(await app.radio('Wipe').getAttribute('aria-checked')).toBe('true');
    await app.button('Pixel zoom').click();
    for (const name of ['PSF', 'Residual']) {
      await app.tab(name).click();
      await app.image(`Deblurred: ${name === 'PSF' ? name : 'residual'}`).waitFor();
    }

    await app.button('Set up again').click();
    await app.tab('Input').click();
    await app.button('Draw the preview').click();
    await dragOver([-60, -40], [30, 20]);
    expect(await app.field('Preview').inputValue()).toMatch(/^\d+ \d+ \d+ \d+$/);
    await app.tab('Preview').click();
    const picture = () =>
      app.main
        .locator('canvas')
        .first()
        .evaluate((canvas) => canvas.toDataURL());
    await app.page.locator('[role=status][aria-busy=false]').waitFor();
    const before = await picture();
    await app.field('Strength, as a slider').fill('1');
    await expect.poll(picture, { timeout: 60_000 }).not.toBe(before);
    expect(await app.field('Strength').inputValue()).toBe('10');
    await app.tab('Parameter choice').waitFor();

    const files = [
      [200, 20, 20],
      [20, 20, 200],
    ].map((colour, at) => {
      const data = new Uint8Array(3 * 40 * 60).map((_, index) => colour[index % 3]);
      writeFileSync(join(folder, `flat ${at}.png`), encode({ width: 60, height: 40, channels: 3, data }));
      return join(folder, `flat ${at}.png`);
    });
    await app.button('Reset all settings').click();
    await app.field('True image', app.panel).selectOption('');
    await app.drop(...files);
    await app.button('Import all 2 images').click();
    await app.button('flat 1', app.tree).waitFor();
    await app.button('Sweep settings').click();
    await app.dialog.getByLabel('True image').uncheck();
    await app.button('Queue 3 runs').click();
    await app.tab('Results').click();
    await app.page.getByRole('img', { name: /flat 0.*flat 1/ }).waitFor();
    await app.button('flat 1', app.tree).first().click();
    await app.image('flat 1').waitFor();
    const middle = (canvas) => [
      ...canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data,
    ];
    const [red, green, blue] = await app.main.locator('canvas').first().evaluate(middle);
    expect([blue > 200, red < 60, green < 60]).toEqual([true, true, true]);
  },
  async 'linear-inverse'() {
    await app.button('Linear solution', app.tree).click();
    const picture = () =>
      app.main
        .locator('canvas')
        .first()
        .evaluate((canvas) => canvas.toDataURL());
    await app.main.getByLabel('Weight').waitFor();
    const before = await picture();
    await app.main.getByLabel('Weight').fill('3');
    await expect.poll(picture).not.toBe(before);
    await app.tab('Figures').click();
    for (const title of ['Picard plot', 'Filter factors', 'L-curve', 'GCV', 'Rules'])
      await app.main.getByRole('img', { name: title }).first().waitFor();

    await app.button('Set up again').click();
    await app.status(/About/).waitFor();
    await app.button('Sweep settings').click();
    await app.field('Setting').selectOption('strength');
    await app.field('Values').fill('0.5 2');
    await app.button('Another setting').click();
    for (const solver of ['tikhonov', 'cgls']) await app.field(solver, app.dialog).check();
    await app.button('Queue 4 runs').click();
    await app.page.getByRole('columnheader', { name: 'Strength 2, Solver cgls' }).waitFor();
    await app.page.getByRole('rowheader', { name: 'Relative error' }).waitFor();
  },
  async 'separable-fit'() {
    await app.button('Fit', app.tree).first().click();
    await app.button('Set up again').click();
    await app.field('Basis').fill('1\nexp(-rate x)');
    await app.panel.getByText(/lacks an operator at character 11/).waitFor();
    await app.field('Basis').fill('1\nexp(-rate*x)');
    await app.field('Start').fill('rate = 0.2');
    await app.main.getByText(/rate = [\d.-]+ ±/).waitFor();
  },
  async avo() {
    await app.button('AVO inversion', app.tree).click();
    const curves = app.page.getByRole('img', { name: /^Inline \d+, crossline \d+$/ });
    const before = await curves.getAttribute('aria-label');
    const { width, height } = await app.main.locator('canvas').first().boundingBox();
    await app.main
      .locator('canvas')
      .first()
      .click({ position: { x: width / 2 - 50, y: height / 2 } });
    await expect.poll(() => curves.getAttribute('aria-label')).not.toBe(before);
  },
  async 'fdem-section'() {
    writeFileSync(join(folder, 'lineHi.dat'), CMD_EXPORT);
    await app.drop(join(folder, 'lineHi.dat'));
    await app.dialog.getByText('HCP0.32f30000h0_f0m').waitFor();
    await app.dialog.getByRole('button', { name: /cmd-explorer/ }).click();
    await app.dialog.getByText('HCP1.48f10000h0_f0m').waitFor();
    await app.button('Import', app.dialog).click();
    await app.button('lineHi', app.tree).waitFor();
  },
  async 'velocity-uncertainty'() {
    await app.button('Uncertainty', app.tree).click();
    await app.tab('Uncertainty').click();
    const band = app.page.getByRole('img', { name: /^95% band/ });
    const before = await band.getAttribute('aria-label');
    const { width, height } = await app.main.locator('canvas').first().boundingBox();
    await app.main
      .locator('canvas')
      .first()
      .click({ position: { x: width / 2 - 80, y: height / 2 } });
    await expect.poll(() => band.getAttribute('aria-label')).not.toBe(before);
    await app.page.getByRole('img', { name: /^Depth = \d+ m: \d+ ± \d+ m\/s$/ }).waitFor();
    await app.radio('Samples').click();
    await app.main.getByText('1 of 200').waitFor();
  },
  async 'tv-fwi'() {
    await app.button('TV-FWI', app.tree).click();
    await app.page.getByRole('img', { name: 'Total variation' }).waitFor();
    await app.button('Set up again').click();
    await app.field('Highest frequency').fill('3');
    await app.status(/About/).waitFor();
    const sweep = async (values) => {
      await app.button('Sweep settings').click();
      await app.field('Values').fill(values);
      await app.button('Queue 2 runs').click();
    };
    await sweep('1,1 -2');
    await app.page.getByText(/is not valid/).waitFor();
    expect(await app.tree.getByRole('button', { name: /^TV multiple/ }).count()).toBe(0);
    await sweep('1,1 2');
    await app.tab('Results').click();
    await app.page.getByRole('img', { name: /TV multiple 1\.1.*TV multiple 2/ }).waitFor();
  },
};

it.each(METHODS.map(({ id, title }) => [id, title]))('starts %s from the gallery with one click', async (id, title) => {
  if (id !== METHODS[0].id) await app.button('Welcome screen').click();
  await app.button(title).click();
  if (ONLY_STARTED.includes(id)) {
    await app.field('Iteration').waitFor();
    return app.button('Stop').first().click();
  }
  await app.status(/Done/).waitFor({ timeout: 200_000 });
  await app.tree.getByRole('button', { name: /^Outputs of/ }).click();
  const outputs = await app.tree.locator('.output [data-row]').all();
  expect(outputs.length).toBeGreaterThan(0);
  for (const output of outputs) {
    await output.click();
    await app.main.locator('canvas, table').first().waitFor();
  }
  await AFTERWARDS[id]?.();
});
