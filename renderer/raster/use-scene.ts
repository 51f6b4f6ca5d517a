// From layers and the user's choices to the panels of a scene.
import { computed, type ComputedRef } from 'vue';
import type { Grid } from '../../solver/contract/datasets.ts';
import { PALETTES, type Palette } from '../../solver/contract/palettes.ts';
import type { Display } from '../../solver/contract/project.ts';
import { clippedRange, sortedSample, type Valued } from './colours.ts';
import { length } from './frames.ts';
import { difference } from './sampling.ts';
import type { ColourScale, Extent, Layer, Panel, Span } from './scene.ts';

export const MODES = ['Single', 'Side by side', 'Wipe', 'Difference'] as const;
export type Mode = (typeof MODES)[number];

/** How a kind of data is usually shown. */
export interface Look {
  readonly palette?: Palette;
  /** Zero lies in the middle of the range. */
  readonly signed?: boolean;
  readonly clip?: number;
  readonly range?: Span;
  /** The grids that set the range, if not those that are shown. */
  readonly scaledBy?: readonly Valued[];
}

const DIFFERENCE_LOOK: Look = { palette: 'diverging', signed: true, clip: 0.5 };

/** Nothing of an image so small is clipped: it is likely a PSF, whose peak matters. */
const PSF_SIDE = 101;

export function lookOf({ unit, x }: Grid): Look {
  if (x.unit === 'px') return { palette: 'photo', clip: x.count > PSF_SIDE ? 0.2 : 0 };
  return unit === 'degrees' ? { palette: 'cyclic', range: [-180, 180] } : {};
}

/** What sets a layer's range. By its brightness alone, a strong colour would have no room. */
export function scaledGrids({ grid, colours }: Layer): Valued[] {
  return colours?.map((values) => ({ values })) ?? [grid];
}

/** A section is shown to scale unless that makes it a sliver. */
export function suitsTrueScale(extent: Extent): boolean {
  return Math.abs(Math.log(length(extent.x) / length(extent.z))) < Math.log(7);
}

interface Painted {
  readonly panels: ComputedRef<Panel[]>;
  readonly scale: ComputedRef<ColourScale>;
  readonly clip: ComputedRef<number>;
  readonly sample: ComputedRef<Float64Array>;
}

export function usePanels(
  layers: () => readonly Layer[],
  mode: () => Mode,
  usual: () => Look,
  display: () => Display,
): Painted {
  const shown = computed((): readonly Layer[] => {
    const [first, ...others] = layers();
    if (mode() !== 'Difference')
      return layers().slice(
        0,
        { Single: 1, Wipe: 2, 'Side by side': undefined }[mode() as Exclude<Mode, 'Difference'>],
      );
    return others.map(({ title, grid }) => ({
      title: `${first.title} − ${title}`,
      grid: difference(first.grid, grid),
    }));
  });
  // A difference of oscillating data keeps their scale, so that its size shows.
  const look = computed(() =>
    mode() !== 'Difference' ? usual() : usual().signed ? { scaledBy: [layers()[0].grid], ...usual() } : DIFFERENCE_LOOK,
  );
  const scaledBy = computed((before?: readonly Valued[]) => {
    const grids = look.value.scaledBy ?? shown.value.flatMap(scaledGrids);
    return before?.length === grids.length && grids.every((grid, at) => grid.values === before[at].values)
      ? before
      : grids;
  });
  const sample = computed(() => sortedSample(scaledBy.value));
  const clip = computed(() => display().clip ?? look.value.clip ?? 0);
  const scale = computed((): ColourScale => {
    const { palette, range, clip: chosen } = display();
    return {
      palette: PALETTES.find((known) => known === palette) ?? look.value.palette ?? 'sequential',
      range:
        range ??
        (chosen === undefined ? look.value.range : undefined) ??
        clippedRange(sample.value, clip.value, look.value.signed ?? false),
    };
  });
  const panels = computed((): Panel[] => {
    const all = shown.value.map((layer) => ({ ...layer, scale: scale.value }));
    return mode() === 'Wipe' ? [{ ...all[0], other: all[1] }] : all;
  });
  return { panels, scale, clip, sample };
}
