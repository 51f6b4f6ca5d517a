// The viewers, the import previews and the projects, in Chromium. Pictures are checked against files of known values.
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchBrowser, openApp } from '../support/browser.ts';
import { saveNpy, scratchFolder } from '../support/cli.ts';
import { inSequence } from '../support/sequence.ts';
import { serve, until } from '../support/server.ts';
import { lensSurvey } from '../support/surveys.ts';

const [folder, remove] = scratchFolder();
const home = join(folder, 'home');
const file = (name) => join(folder, name);
/** The value tells the node: 2000 + 10 row + column / 100. */
const [ROWS, COLUMNS] = [40, 90];
const ramp = Array.from(
  { length: ROWS * COLUMNS },
  (_, at) => 2000 + 10 * Math.floor(at / COLUMNS) + (at % COLUMNS) / 10,
);
let browser, server, app;

const canvas = () => app.main.locator('canvas[role=img]').first();
const importNow = async () => {
  await app.button('Import', app.dialog).click();
  await app.page.getByRole('dialog').waitFor({ state: 'detached' });
};

/** At an offset from the canvas's middle: the read-out's numbers, and the colour there. */
async function probe(dx, dy) {
  const box = await canvas().boundingBox();
  const [x, y] = [Math.round(box.width / 2 + dx), Math.round(box.height / 2 + dy)];
  await app.page.mouse.move(box.x + x, box.y + y);
  const numbers = (await app.field('Value under the cursor').innerText()).match(/-?\d[\d.]*/g).map(Number);
  const colour = await canvas().evaluate((own, at) => [...own.getContext('2d').getImageData(...at, 1, 1).data], [x, y]);
  return { x: numbers[0], z: numbers[1], values: numbers.slice(2), colour };
}

beforeAll(async () => {
  lensSurvey(folder);
  saveNpy(file('ramp.npy'), ramp, [ROWS, COLUMNS]);
  [browser, server] = await Promise.all([launchBrowser(), serve(home)]);
  app = await openApp(browser, server.url);
});
inSequence(() => app);
afterAll(async () => {
  await browser?.close();
  await server?.stop();
  remove();
});

describe('the way from shots alone to a model', () => {
  it('needs no number typed', async () => {
    await app.button('New project').waitFor();
    await app.drop(file('lens.sgy'));
    await app.button('Create').click();
    await importNow();
    await app.button('Use in Full-waveform inversion').click();
    await app.button('Make one from the shots').click();
    await app.tab('Phase residual at the start').waitFor();
    expect(await app.panel.getByRole('note').count()).toBe(0);
    await app.button('Run').click();
    await app.tab('Data fit').waitFor();
    const { metrics } = JSON.parse(readFileSync(join(home, 'New project/runs/r3/result.json'), 'utf8'));
    expect(metrics.misfit).toBeLessThan(0.3 * metrics.startMisfit);
  });

  it('shows observed against predicted gathers, as density, wiggles and spectra', async () => {
    await app.tab('Data fit').click();
    await app.image('Observed, shot 5, Predicted').waitFor();
    const pictures = new Set();
    for (const [style, gain] of [
      ['Density', 'None'],
      ['Density', 'Automatic'],
      ['Wiggle', 'Automatic'],
    ]) {
      await app.radio(style).click();
      await app.field('Gain').selectOption(gain);
      pictures.add(await canvas().evaluate((own) => own.toDataURL()));
    }
    expect(pictures.size).toBe(3);
    await app.radio('Spectrum').click();
    await app.main.getByRole('img', { name: /^Spectrum/ }).waitFor();
  });

  it('shows any wavefield, whose parts agree, and animates it', async () => {
    await app.tab('Wavefields').click();
    await app.field('Shot').fill('2');
    await app.field('Frequency').fill('9');
    await app.field('Frequency').press('Enter');
    await app.image('Shot 3 at 9 Hz, real part').waitFor();
    const parts = [];
    for (const part of ['Amplitude', 'Phase', 'Real part']) {
      await app.radio(part).click();
      parts.push((await probe(20, 10)).values[0]);
    }
    expect(parts[2] / parts[0]).toBeCloseTo(Math.cos((parts[1] * Math.PI) / 180), 2);
    await app.button('Animate').click();
    await until(async () => (await probe(20, 10)).values[0] * parts[2] < 0, 'the field to change its sign');
  });

  it('warns of cycle skipping before the run', async () => {
    saveNpy(file('slow.npy'), new Array(31 * 81).fill(1250), [31, 81]);
    await app.drop(file('slow.npy'));
    await app.field('Spacing').fill('20');
    await importNow();
    await app.button('Use in Full-waveform inversion').click();
    await app.panel.getByText(/Cycle skipping is likely.*“Longest offset”/).waitFor();
  });
});

describe('the grid viewer', () => {
  it('reads out the node under the cursor, in its colour', async () => {
    await app.button('lens', app.tree).click();
    await app.drop(file('ramp.npy'));
    await app.field('Spacing').fill('20');
    await app.field('First x').fill('-100');
    await importNow();
    await app.image('ramp').waitFor();
    await app.button('Colours').click();
    await app.button('Grey').click();
    await app.page.keyboard.press('Escape');
    const [upper, lower] = [await probe(-200, -90), await probe(150, 80)];
    for (const { x, z, values } of [upper, lower]) expect(values[0]).toBeCloseTo(2000 + z / 2 + (x + 100) / 200, 1);
    // True to scale, to within a node.
    expect(Math.abs((lower.x - upper.x) / 350 - (lower.z - upper.z) / 170)).toBeLessThan(20 / 350 + 20 / 170);
    expect(upper.colour[0] - lower.colour[0]).toBeGreaterThan(100);
  });

  it('zooms about the cursor, pans with a drag, and shows all again', async () => {
    const [anchor, beside] = [await probe(60, 0), await probe(180, 0)];
    await probe(60, 0);
    for (let turn = 0; turn < 4; turn++) await app.page.mouse.wheel(0, -200);
    await until(async () => (await probe(180, 0)).x - anchor.x < (beside.x - anchor.x) / 3);
    expect(Math.abs((await probe(60, 0)).x - anchor.x)).toBeLessThanOrEqual(20);
    const held = await probe(60, 0);
    await app.page.mouse.down();
    await probe(-90, 30);
    await app.page.mouse.up();
    expect(await probe(-90, 30)).toMatchObject({ x: held.x, z: held.z });
    await app.page.keyboard.press('0');
    expect((await probe(180, 0)).x).toBe(beside.x);
  });

  it('clips by percentile', async () => {
    await app.button('Colours').click();
    await app.field('Clip').fill('7');
    await app.image('Histogram').waitFor();
    const sorted = ramp.toSorted((a, b) => a - b);
    expect(Math.abs((await app.field('Lowest value').inputValue()) - sorted[0.1 * ramp.length])).toBeLessThan(2);
    await app.button('Reset').click();
    await app.page.keyboard.press('Escape');
  });

  it('wipes between two models, and takes their difference', async () => {
    await app.field('Compare with').selectOption({ label: 'slow' });
    await app.radio('Wipe').click();
    await app.image('ramp').waitFor();
    const [left, right] = [await probe(-100, 0), await probe(100, 0)];
    expect(left.values[1]).toBe(1250);
    expect(right.colour).toEqual([68, 1, 84, 255]);
    expect(left.colour).not.toEqual(right.colour);
    await app.radio('Difference').click();
    const { x, z, values } = await probe(0, 0);
    expect(values[0]).toBeCloseTo(750 + z / 2 + (x + 100) / 200, 1);
  });

  it('draws a profile, and saves views as labelled pictures', async () => {
    await app.button('Profile').click();
    await app.main.getByRole('img', { name: /^x = \d+ m$/ }).waitFor();
    await probe(0, 0);
    const section = decode(readFileSync(await app.download(folder, () => app.page.keyboard.press('Control+s'))));
    expect(section.width).toBe(2000);
    const inked = (png, from, to) =>
      png.data.filter((level, at) => level < 128 && (at >> 2) % png.width >= from && (at >> 2) % png.width < to).length;
    // Left of the frame there is nothing but the depth axis.
    expect(inked(section, 0, 110)).toBeGreaterThan(500);
    const chart = decode(
      readFileSync(await app.download(folder, () => app.main.getByRole('button', { name: /^Save x = / }).click())),
    );
    expect(inked(chart, 0, chart.width)).toBeGreaterThan(2000);
  });

  it('edits the acquisition by dragging and clicking', async () => {
    await app.button('Use in Forward modelling').click();
    await app.radio('One by one').click();
    const positions = () => app.field('Positions').inputValue();
    expect((await positions()).split('\n')).toHaveLength(8);
    const added = await probe(30, 40);
    await app.page.mouse.down();
    await app.page.mouse.up();
    expect((await positions()).split('\n').at(-1)).toBe(`${added.x} ${added.z}`);
    await app.page.mouse.down();
    await probe(-60, 70);
    await app.page.mouse.up();
    const moved = await probe(-60, 70);
    expect((await positions()).split('\n').slice(8)).toEqual([`${moved.x} ${moved.z}`]);
  });
});

describe('import previews', () => {
  it('offer the shape and the unit of a raw file, and find its byte order', async () => {
    const bytes = Buffer.alloc(4 * ramp.length);
    ramp.forEach((value, at) =>
      bytes.writeFloatBE(value / 1000, 4 * ((at % COLUMNS) * ROWS + Math.floor(at / COLUMNS))),
    );
    writeFileSync(file('model.bin'), bytes);
    await app.drop(file('model.bin'));
    await app.button('Shape: 40, 90').click();
    await app.button('Unit: km/s').click();
    await app.field('Spacing', app.dialog).fill('12,5');
    await app.dialog.getByText('2000 to 2398.9 m/s').waitFor();
    await app.dialog.getByText('0 to 487.5 m, every 12.5 m').waitFor();
    expect(await app.field('Byte order').locator('option:checked').innerText()).toBe('big (auto)');
    await app.button('Cancel').click();
  });

  it("map a table's columns", async () => {
    writeFileSync(
      file('points.csv'),
      'vp;id;depth;easting\n1500;1;0;100\n1600;2;0;110\n1700,5;3;5;100\n1800;4;5;110\n',
    );
    await app.drop(file('points.csv'));
    await app.field('Import as').selectOption('velocity');
    await app.tab('Columns').click();
    for (const [column, role] of [
      [1, 'value'],
      [3, 'z'],
      [4, 'x'],
    ])
      await app.field(`Column ${column}`).selectOption({ label: role });
    await app.dialog.getByText('100 to 110 m, every 10 m').waitFor();
    await app.dialog.getByText('1500 to 1800 m/s').waitFor();
    await app.button('Cancel').click();
  });

  it('map header fields, and offer the complete traces of a file that is cut off', async () => {
    writeFileSync(file('cut.sgy'), readFileSync(file('lens.sgy')).subarray(0, 3600 + 82 * 1040 + 500));
    await app.drop(file('cut.sgy'));
    await app.button('Complete traces only').click();
    await app.dialog.getByText('2 shots, 82 traces').waitFor();
    await app.tab('Trace headers').click();
    await app.field('Source X byte').fill('9');
    await app.dialog.getByText('x 1 to 2 m, depth 20 m').waitFor();
    await app.button('Cancel').click();
  });
});

describe('projects', () => {
  const act = async (name, item) => {
    await app.button(name).click();
    await app.item(item).click();
  };

  it('rename and delete their items, with undo', async () => {
    await app.button('slow', app.tree).click();
    await app.page.keyboard.press('F2');
    await app.field('Name').fill('Too slow');
    await app.page.keyboard.press('Enter');
    await app.button('Too slow', app.tree).click();
    await app.page.keyboard.press('Delete');
    await app.button('Too slow', app.tree).waitFor({ state: 'detached' });
    await app.page.keyboard.press('Control+z');
    await app.image('Too slow').waitFor();
  });

  it('are renamed, duplicated, deleted and restored', async () => {
    await act('Project', 'Rename…');
    await app.field('Name').fill('Lens');
    await app.button('Rename').click();
    await app.button('Project').getByText('Lens').waitFor();
    await act('Project', 'Duplicate');
    await app.button('Open the copy').click();
    await app.button('Project').getByText('Lens copy').waitFor();
    await app.button('FWI', app.tree).click();
    await app.tab('Wavefields').waitFor();
    await act('Project', 'Delete');
    await app.button('Undo').waitFor();
    expect(existsSync(join(home, 'Lens copy'))).toBe(false);
    await app.button('Undo').click();
    await app.tab('Wavefields').waitFor();
    expect(readdirSync(home).sort()).toEqual(['.fathom', 'Lens copy', 'New project']);
  });
});
