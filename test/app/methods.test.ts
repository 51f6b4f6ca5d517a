// Each method's example from the gallery, and the views that only some methods have.
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { METHODS } from '../../solver/methods/catalogue.ts';
import { launchBrowser, openApp } from '../support/browser.ts';
import { scratchFolder } from '../support/cli.ts';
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

const AFTERWARDS = {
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
      await app.button('Sweep a setting').click();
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
