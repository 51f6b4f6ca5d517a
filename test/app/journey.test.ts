// An analyst's first hour, in Chromium on the real solver process. The steps build on each other.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchBrowser, openApp } from '../support/browser.ts';
import { loadNpy, runJob, scratchFolder } from '../support/cli.ts';
import { inSequence } from '../support/sequence.ts';
import { serve, until } from '../support/server.ts';
import { lensSurvey } from '../support/surveys.ts';

const [folder, remove] = scratchFolder();
const home = join(folder, 'home');
/** Long enough to be stopped part way, on any machine. */
const PARAMS = { iterations: 100, tolerance: 0 };
let browser, server, app, survey, undisturbed, bundle;

const modelOf = (project, run) => loadNpy(join(home, project, 'runs', run, 'velocity.npy')).values;
const shownIteration = async () =>
  Number(/iteration (\d+)/.exec(await app.main.getByRole('img').getAttribute('aria-label'))?.[1]);
const picture = () => app.main.getByRole('img').evaluate((canvas) => canvas.toDataURL());

beforeAll(async () => {
  survey = lensSurvey(folder);
  await runJob(folder, 'undisturbed', { ...survey.job, params: PARAMS });
  undisturbed = loadNpy(join(folder, 'undisturbed', 'velocity.npy')).values;
  [browser, server] = await Promise.all([launchBrowser(), serve(home)]);
  app = await openApp(browser, server.url);
});
inSequence(() => app);
afterAll(async () => {
  await browser?.close();
  await server?.stop();
  remove();
});

describe('from a SEG-Y file to a bundle', () => {
  it('makes a project', async () => {
    await app.button('New project').click();
    await app.field('Name').fill('Line <b>7</b>');
    await app.button('Create').click();
    await app.main.getByText('Bring in your data').waitFor();
    expect(await app.button('Project').innerText()).toBe('Line <b>7</b>');
  });

  it('imports a model from the dialog, once it has its spacing', async () => {
    await app.button('Choose files…').click();
    await app.pick(join(folder, 'lens-start.npy'));
    await app.dialog.getByText('does not say how far apart its nodes are').waitFor();
    expect(await app.button('Import', app.dialog).isDisabled()).toBe(true);
    await app.field('Spacing').fill('20');
    await app.dialog.getByText('0 to 1600 m, every 20 m').waitFor();
    await app.button('Import', app.dialog).click();
    await app.panel.getByText('31 × 81 nodes').waitFor();
  });

  it('imports dropped shots, with their geometry over the model', async () => {
    await app.drop(join(folder, 'lens.sgy'));
    await app.image('lens over lens-start', app.dialog).waitFor();
    await app.dialog.getByText('9 shots, 369 traces').waitFor();
    await app.field('Coordinate scalar').fill('10');
    await app.dialog.getByText('Some stations lie outside this model').waitFor();
    await app.field('Coordinate scalar').fill('');
    await app.dialog.getByText('Some stations lie outside this model').waitFor({ state: 'detached' });
    await app.button('Import', app.dialog).click();
    await app.image('lens, shot 5').waitFor();
  });

  it('shows the cost and the derived stages, and a fault beside its field', async () => {
    await app.button('Use in Full-waveform inversion').click();
    await app.status(/About \d+ s and \d+ MB/).waitFor();
    expect(await app.field('Frequencies 1').inputValue()).toMatch(/^\d[\d.]* \d/);
    await app.field('Lowest velocity').fill('1.5');
    await app.panel.getByRole('alert').getByText('too low for m/s').waitFor();
    expect(await app.field('Lowest velocity').getAttribute('aria-invalid')).toBe('true');
    expect(await app.button('Run').isDisabled()).toBe(true);
    await app.field('Lowest velocity').fill('');
    await app.button('More settings').click();
    await app.field('Iterations').fill(String(PARAMS.iterations));
    await app.field('Tolerance').fill('0');
    await until(async () => (await app.field('Iterations 1').inputValue()) === '100');
  });

  it('updates the model and the curve while it runs, and stops', async () => {
    await app.button('Run').click();
    await app.main.getByRole('img', { name: /FWI, iteration/ }).waitFor();
    const [first, before] = [await shownIteration(), await picture()];
    await until(async () => (await shownIteration()) > first);
    await until(async () => (await picture()) !== before, 'another model');
    await app.image('Convergence').waitFor();
    await app.page.keyboard.press('Control+.');
    await app.status(/Stopped at \d+%/).waitFor();
  });

  it('survives the death of the solver, says so, and offers to resume', async () => {
    await app.button('Resume', app.panel).click();
    await app.status(/left/).waitFor();
    process.kill(await server.solverPid(), 'SIGKILL');
    const banner = app.page.getByRole('alert').filter({ hasText: /The solver (was killed|ended).*“FWI” can carry on/ });
    await banner.waitFor();
    await app.button('lens', app.tree).click();
    await app.image('lens, shot 5').waitFor();
    await app.button('FWI', app.tree).click();
    await app.status(/Interrupted at \d+%/).waitFor();
    await app.button('Resume', banner).click();
    await app.status(/Done/).waitFor({ timeout: 240_000 });
  });

  it('ends on the bits of an undisturbed run from the command line', () => {
    expect(modelOf('Line -b-7-b-', 'r3')).toEqual(undisturbed);
  });

  it('branches from an iteration with new settings', async () => {
    await app.field('Iteration').fill('12');
    await app.image('FWI, iteration 12').waitFor();
    await app.button('Branch').click();
    expect(await app.field('Iterations 1').inputValue()).toBe('88');
    while (await app.button('Remove row 2').isVisible()) await app.button('Remove row 2').click();
    await app.field('Iterations 1').fill('3');
    await app.field('Highest velocity').fill('3900');
    await app.page.keyboard.press('Control+Enter');
    await app.status(/Done/).waitFor();
    const job = JSON.parse(readFileSync(join(home, 'Line -b-7-b-/runs/r4/job.json'), 'utf8'));
    expect(job.inputs.start.path).toBe('../r3/iterations/0012.npy');
  });

  it('compares the runs', async () => {
    await app.button('Compare').click();
    const row = app.page.getByRole('row').filter({ hasText: 'Highest velocity' });
    expect(await row.getByRole('cell').allInnerTexts()).toEqual(['4290 m/s', '3900 m/s']);
    expect(await app.page.getByRole('row').filter({ hasText: 'Precision' }).count()).toBe(0);
    await app.tab('Results').click();
    await app.radio('Difference').click();
    await app.image('FWI − FWI from iteration 12').waitFor();
  });

  it('exports the model, and a bundle', async () => {
    await app.button('FWI', app.tree).click();
    await app.button('Export').click();
    const path = await app.download(folder, () => app.button('SEG-Y', app.field('Velocity')).click());
    const bytes = readFileSync(path);
    expect(bytes.length).toBe(3600 + 81 * (240 + 4 * 31));
    expect(bytes.readFloatBE(3600 + 41 * (240 + 4 * 31) + 240 + 4 * 10)).toBe(Math.fround(undisturbed[10 * 81 + 41]));
    await app.button('FWI from iteration 12', app.tree).click();
    await app.button('Export').click();
    bundle = await app.download(folder, () => app.button('Bundle').click());
    expect(bundle).toBe(join(folder, 'FWI from iteration 12.fathom'));
  });

  it('opens the bundle as a project, in which it runs again to the same bits', async () => {
    await app.button('Welcome screen').click();
    await app.button('Open bundle').click();
    await app.pick(bundle);
    await app.messages.getByText('Every checksum matches').waitFor();
    await app.tab('Figures').click();
    await app.image('Change from the start').waitFor();
    await app.button('Set up again').click();
    await app.button('Run').click();
    await app.panel.getByRole('heading', { name: 'FWI', exact: true }).waitFor();
    await app.status(/Done/).waitFor();
    expect(modelOf('FWI from iteration 12', 'r4')).toEqual(modelOf('Line -b-7-b-', 'r4'));
  });

  it('has everything back after a restart', async () => {
    await app.button('Welcome screen').click();
    await app.button('Line <b>7</b>').click();
    await app.button('Switch light and dark').click();
    await app.button('Colours').click();
    await app.button('Magma').click();
    await app.page.keyboard.press('Escape');
    await app.page.keyboard.press('Control+j');
    await app.field('Fixed above').fill('60');
    await until(() => readFileSync(join(home, 'Line -b-7-b-/workspace.json'), 'utf8').includes('"fixedAboveM": 60'));
    const names = () => app.tree.locator('[data-row]').allInnerTexts();
    const before = await names();

    await app.page.close();
    expect((await server.stop()).code).toBe(0);
    server = await serve(home);
    app = await openApp(browser, server.url);
    expect(await app.field('Fixed above').inputValue()).toBe('60');
    expect(await names()).toEqual(before);
    expect(before).toHaveLength(4);
    expect(await app.page.locator('html').getAttribute('data-theme')).toBe('dark');
    await app.button('FWI', app.tree).click();
    await app.button('Colours').click();
    expect(await app.button('Magma').getAttribute('aria-pressed')).toBe('true');
    expect(Number(await app.field('Iteration').getAttribute('max'))).toBeGreaterThan(50);
  });
});
