import type { Point } from '../../solver/contract/acquisition.ts';
import type { Positions } from '../../solver/contract/datasets.ts';
import type { Inks } from '../lib/inks.ts';
import { framesOf, pixelX, pixelZ, type Frame } from './frames.ts';
import { paintColours, paintWiggles } from './paint-grid.ts';
import { paintAxes, paintColourBar, paintTitles } from './paint-labels.ts';
import type { Panel, Scene } from './scene.ts';

type Context = CanvasRenderingContext2D;

const STAR = 'm0 -6l3.5 10.8l-9.2 -6.7h11.4l-9.2 6.7z';
const DOT = 'm-2 0a2 2 0 1 0 4 0a2 2 0 1 0 -4 0';
const RING = 'm-8 0a8 8 0 1 0 16 0a8 8 0 1 0 -16 0';
/** Markers may reach this far beyond the frame, since stations stand on its edge. */
const OVERHANG = 9;

function within(context: Context, { left, top, width, height }: Frame, margin: number, paint: () => void): void {
  context.save();
  context.beginPath();
  context.rect(left - margin, top - margin, width + 2 * margin, height + 2 * margin);
  context.clip();
  paint();
  context.restore();
}

/** White on black, which shows on any colour. */
function outline(context: Context, path: string): void {
  const shape = new Path2D(path);
  Object.assign(context, { strokeStyle: '#0009', lineWidth: 3.5 }).stroke(shape);
  Object.assign(context, { strokeStyle: '#fff', lineWidth: 1.5 }).stroke(shape);
}

/** Of stations that would overlap, one is drawn. */
function paintMarkers(
  context: Context,
  frame: Frame,
  positions: Positions | undefined,
  shape: string,
  colour: string,
): void {
  const placed = new Map<number, string>();
  const apart = (positions?.x.length ?? 0) > frame.width / 5 ? 5 : 1;
  positions?.x.forEach((at, index) => {
    const x = pixelX(frame, at) - frame.left;
    const y = pixelZ(frame, positions.z[index]) - frame.top;
    const cell = Math.round(x / apart) + 1e4 * Math.round(y / apart);
    if (x < -1 || x > frame.width + 1 || y < -1 || y > frame.height + 1 || placed.has(cell)) return;
    placed.set(cell, `M${x + frame.left} ${y + frame.top}${shape}`);
  });
  const path = new Path2D([...placed.values()].join(''));
  Object.assign(context, { fillStyle: colour, strokeStyle: '#000a', lineWidth: 1.2, lineJoin: 'round' });
  context.stroke(path);
  context.fill(path);
}

function paintData(context: Context, frame: Frame, panel: Panel, scene: Scene, inks: Inks): void {
  const { grid, scale, other } = panel;
  if (scene.wiggle) {
    paintWiggles(context, frame, grid, scale.range, inks.text, !other);
    if (other) paintWiggles(context, frame, other.grid, scale.range, inks.series[1], false);
    return;
  }
  const split = other ? Math.round(scene.wipe * frame.width) : frame.width;
  within(context, { ...frame, width: split }, 0, () => paintColours(context, frame, panel, scale, scene.smooth));
  if (!other) return;
  within(context, { ...frame, left: frame.left + split, width: frame.width - split }, 0, () =>
    paintColours(context, frame, other, scale, scene.smooth),
  );
  const [x, middle] = [frame.left + split, frame.top + frame.height / 2];
  outline(
    context,
    `M${x} ${frame.top}v${frame.height}M${x - 6} ${middle - 6}l-6 6l6 6M${x + 6} ${middle - 6}l6 6l-6 6`,
  );
}

function paintOverlays(
  context: Context,
  frame: Frame,
  { stations, handles = [], line, box, cursor, panels }: Scene,
): void {
  const at = ({ x, z }: Point): string => `${pixelX(frame, x)} ${pixelZ(frame, z)}`;
  paintMarkers(context, frame, stations?.receivers, DOT, '#fff');
  paintMarkers(context, frame, stations?.sources, STAR, '#ff5a3c');
  outline(context, handles.map((handle) => `M${at(handle)}${RING}`).join(''));
  if (line) within(context, frame, 0, () => outline(context, `M${at(line[0])}L${at(line[1])}`));
  if (box)
    within(context, frame, 0, () =>
      outline(context, `M${at(box[0])}H${pixelX(frame, box[1].x)}L${at(box[1])}H${pixelX(frame, box[0].x)}z`),
    );
  if (cursor && panels.length > 1) outline(context, `M${at(cursor)}m-6 0h12m-6 -6v12`);
}

/** In CSS pixels, on a context that is scaled to the device. */
export function paintScene(context: Context, scene: Scene, width: number, height: number, inks: Inks): void {
  framesOf(scene, width, height).forEach((frame, index) => {
    const panel = scene.panels[index];
    within(context, frame, 0, () => paintData(context, frame, panel, scene, inks));
    paintAxes(context, frame, panel, inks);
    paintTitles(context, frame, panel, inks, scene.wiggle ? inks.series[1] : inks.text);
    if (!scene.wiggle) paintColourBar(context, frame, panel, inks);
    within(context, frame, OVERHANG, () => paintOverlays(context, frame, scene));
  });
}
