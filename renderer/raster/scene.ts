// What a viewer draws. The same scene goes to the screen and to a PNG.
import type { Point } from '../../solver/contract/acquisition.ts';
import type { Grid, Positions } from '../../solver/contract/datasets.ts';
import type { Palette } from '../../solver/contract/palettes.ts';

export type Span = readonly [low: number, high: number];

export interface Extent {
  readonly x: Span;
  readonly z: Span;
}

export interface Picture {
  readonly grid: Grid;
  /** Red, green and blue, which are shown instead under the palette "photo". */
  readonly colours?: readonly Float32Array[];
}

export interface Layer extends Picture {
  readonly title: string;
}

export interface ColourScale {
  readonly palette: Palette;
  readonly range: Span;
}

export interface Panel extends Layer {
  readonly scale: ColourScale;
  /** Shown right of the wipe, or as wiggles of another colour. */
  readonly other?: Layer;
}

export interface Stations {
  readonly sources?: Positions;
  readonly receivers?: Positions;
}

/** The middle of what is shown, as shares of the extent, and the magnification along each axis. */
export interface View {
  readonly centre: Point;
  readonly zoom: Point;
}

export const WHOLE_VIEW: View = { centre: { x: 0.5, z: 0.5 }, zoom: { x: 1, z: 1 } };

export interface Scene {
  /** They share the view. */
  readonly panels: readonly Panel[];
  readonly extent: Extent;
  readonly view: View;
  readonly trueScale: boolean;
  readonly smooth: boolean;
  readonly wiggle: boolean;
  /** As a share of the frame's width. */
  readonly wipe: number;
  readonly stations?: Stations;
  /** Points that can be dragged. */
  readonly handles?: readonly Point[];
  readonly line?: readonly [Point, Point];
  /** Two opposite corners. */
  readonly box?: readonly [Point, Point];
  /** Marked in every panel, where there are several. */
  readonly cursor?: Point;
}
