// The window's speed, in Chromium without a GPU.
import { join } from 'node:path';
import { quantile } from '../../solver/numerics/statistics.ts';
import { launchBrowser, openApp } from '../support/browser.ts';
import { SHARED, saveNpy, scratchFolder } from '../support/cli.ts';
import { connectTo, serve } from '../support/server.ts';

const rounded = (value) => Number(value.toPrecision(3));
const summary = (gaps) => ({
  median_ms: rounded(quantile(gaps, 0.5)),
  p95_ms: rounded(quantile(gaps, 0.95)),
  worst_ms: rounded(quantile(gaps, 1)),
});

/** Opens the app on a project into which `files` are imported, as [kind, path, options]. */
async function withApp(makeFiles, use) {
  const [folder, remove] = scratchFolder();
  const [browser, server] = await Promise.all([launchBrowser(), serve(join(folder, 'home'))]);
  try {
    const { call } = await connectTo(server.url);
    const project = await call.createProject({ name: 'Benchmark' });
    for (const [kind, path, options] of makeFiles(folder))
      await call.importData({ project, kind, paths: [path], options, name: kind, link: true });
    await call.openProject({ project });
    return await use(await openApp(browser, server.url, { viewport: { width: 1920, height: 1080 } }));
  } finally {
    await browser.close();
    await server.stop();
    remove();
  }
}

/** In the page: the time from each frame to the next, while `act` is called in each. */
async function timeFrames(act, count) {
  const gaps = [];
  for (let frame = 0, last = await new Promise(requestAnimationFrame); frame < count; frame++) {
    act(frame);
    await new Promise(requestAnimationFrame);
    gaps.push(-last + (last = performance.now()));
  }
  return gaps;
}

/** The peer is the usual way: the whole grid coloured once into a bitmap, which the browser then scales for each frame. */
export function benchViewer(nx = 4000, nz = 2000) {
  const files = (folder) => {
    const values = new Float32Array(nx * nz).map(
      (_, at) => 2500 + at / nx / 2 + 400 * Math.sin(at / nx / 9 + 5 * Math.sin((at % nx) / 170)),
    );
    saveNpy(join(folder, 'large.npy'), values, [nz, nx]);
    return [['velocity', join(folder, 'large.npy'), { spacingM: 5 }]];
  };
  return withApp(files, async (app) => {
    await app.page.evaluate(`globalThis.timeFrames = ${timeFrames}`);
    await app.button('velocity', app.tree).click();
    await app.image('velocity').waitFor();
    const FRAMES = 240;
    const { width, height, x, y } = await app.image('velocity').boundingBox();
    const zoom = await app
      .image('velocity')
      .evaluate(
        (canvas, [clientX, clientY, frames]) =>
          globalThis.timeFrames(
            (frame) =>
              canvas.dispatchEvent(new WheelEvent('wheel', { clientX, clientY, deltaY: frame % 120 < 60 ? -25 : 25 })),
            frames,
          ),
        [x + 0.4 * width, y + 0.5 * height, FRAMES],
      );
    await app.image('velocity').press('+');
    await app.image('velocity').press('+');
    const pan = await app
      .image('velocity')
      .evaluate(
        (canvas, frames) =>
          globalThis.timeFrames(
            (frame) =>
              canvas.dispatchEvent(new KeyboardEvent('keydown', { key: frame % 20 < 10 ? 'ArrowLeft' : 'ArrowRight' })),
            frames,
          ),
        FRAMES,
      );
    const peer = await app.image('velocity').evaluate(
      (canvas, [columns, rows, frames]) => {
        const bitmap = Object.assign(document.createElement('canvas'), { width: columns, height: rows });
        const image = new ImageData(columns, rows);
        image.data.forEach((_, at) => (image.data[at] = at % 4 === 3 ? 255 : at % 251));
        bitmap.getContext('2d').putImageData(image, 0, 0);
        const context = Object.assign(canvas.getContext('2d'), { imageSmoothingQuality: 'medium' });
        return globalThis.timeFrames((frame) => {
          const share = 1.5 ** (-Math.min(frame % 120, 120 - (frame % 120)) / 8);
          context.clearRect(0, 0, canvas.width, canvas.height);
          context.drawImage(
            bitmap,
            0,
            0,
            share * columns,
            share * rows,
            60,
            30,
            canvas.width - 130,
            (canvas.width - 130) / 2,
          );
        }, frames);
      },
      [nx, nz, FRAMES],
    );
    const [ours, theirs] = [summary(zoom), summary(peer)];
    return {
      nx,
      nz,
      canvas: [width, height].map(Math.round),
      zoom: ours,
      pan: summary(pan),
      bitmap_zoom: theirs,
      p95_ratio: rounded(theirs.p95_ms / ours.p95_ms),
    };
  });
}

/** Frames while Marmousi is inverted on every core with its model live, beside those of the idle window; and stopping. */
export function benchWindow() {
  const survey = join(SHARED, 'data/surveys/marmousi');
  const files = () => [
    ['shots', join(survey, 'shots.sgy'), {}],
    ['velocity', join(survey, 'start.npy'), { spacingM: 20 }],
  ];
  return withApp(files, async (app) => {
    const frames = async (count) => summary(await app.page.evaluate(`(${timeFrames})(() => {}, ${count})`));
    await app.button('Set up a run', app.tree).click();
    await app.tab('Phase residual at the start').waitFor();
    const idle = await frames(120);
    await app.button('Run').click();
    await app.main.getByRole('img', { name: /iteration/ }).waitFor();
    const running = await frames(500);
    const stops = [];
    for (const waitMs of [0, 150, 700, 2500]) {
      await app.page.waitForTimeout(waitMs);
      const began = performance.now();
      await app.page.keyboard.press('Control+.');
      await app.page.waitForFunction(() =>
        document.querySelector('aside [role=status]').textContent.includes('Stopped'),
      );
      stops.push(rounded((performance.now() - began) / 1000));
      await app.button('Resume', app.panel).click();
      await app.button('Stop', app.panel).waitFor();
    }
    return { idle, running, p95_ratio: rounded(running.p95_ms / idle.p95_ms), stop_s: stops };
  });
}
