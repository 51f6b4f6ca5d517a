import * as z from 'zod';
import type { Image, Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { cropImage, luminance, type Region } from '../../contract/image.ts';
import type { Figure } from '../../contract/results.ts';
import { field, positive } from '../../contract/schema.ts';
import { findEdge, type Points } from '../../imaging/edge/find-edge.ts';
import { lineOutOf } from '../../imaging/edge/line-out.ts';
import { EDGE_SAMPLERS } from '../../imaging/edge/samplers.ts';
import { greyPlane, planeOf } from '../../imaging/plane.ts';
import { psfOf } from '../../imaging/psf.ts';
import { photograph } from '../../imaging/scenes.ts';
import { clamp } from '../../numerics/statistics.ts';
import { asImage } from '../deblur/example.ts';
import { regionField, requireRegion } from '../deblur/given-psf.ts';
import { defineMethod, instantPlan, type Context } from '../method.ts';
import { edgeOutcome } from './outcome.ts';

const KEPT_SAMPLES = 500;
const MOST_PIXELS = 4e6;
const LEAST_STRAIGHTNESS = 0.7;

const params = z.strictObject({
  region: regionField('Region', 'It holds one straight edge, with even ground on both sides.', 'the whole image'),
  radiusPx: field(positive().optional(), {
    title: 'Radius',
    unit: 'px',
    primary: true,
    help: 'The PSF is zero beyond it.',
    derived: '3.5 times the rise from 10% to 90%',
  }),
  pixelSizeM: field(positive().optional(), {
    title: 'Pixel size',
    unit: 'm',
    primary: true,
    help: 'For the width in metres.',
    derived: 'none',
  }),
  sampler: field(z.enum(EDGE_SAMPLERS).default('collapsed'), {
    title: 'Sampler',
    help: 'Partially collapsed Gibbs, which mixes best; marginal then conditional; or plain Gibbs.',
  }),
  sweeps: field(z.int().min(100).max(1e6).default(10_000), { title: 'Sweeps', help: 'The second half is kept.' }),
  innerSteps: field(z.int().min(1).max(100).default(4), { title: 'Inner steps', help: 'Metropolis steps in a sweep.' }),
});

interface Measured {
  readonly points: Points;
  readonly metrics: Readonly<Record<string, number>>;
  readonly figures: readonly Figure[];
}

function noEdge(): InputError {
  return new InputError(
    'No edge is found with even ground on both sides of it.',
    'Draw a "region" about one straight edge, at least 15 pixels across.',
  );
}

function fromImage(image: Image, given: Region | undefined, { warn }: Context): Measured {
  const region = requireRegion(image, given ?? [0, 0, image.x.count, image.z.count], 'region');
  if (region[2] * region[3] > MOST_PIXELS)
    throw new InputError(`The region has more than ${MOST_PIXELS} pixels.`, 'Draw a "region" about the edge.');
  const part = cropImage(image, region);
  const edge = findEdge(greyPlane(part));
  if (!edge) throw noEdge();
  if (edge.straightness < LEAST_STRAIGHTNESS)
    warn('The edge is not straight, or not alone in the region, so the PSF may be too wide.');
  if (part.planes.some((plane) => plane.some((value) => value >= (image.saturation ?? Infinity))))
    warn('The bright side is saturated, so the PSF is too narrow.');
  const slope = Math.tan((edge.slantDeg * Math.PI) / 180);
  const length = region[edge.isUpright ? 3 : 2] - 1;
  const along = new Float64Array(21).map((_, at) => (at / 20 - 0.5) * length);
  const [x, down] = [region[0] + edge.column, region[1] + edge.row].map((middle, axis) =>
    along.map((own) => middle + own * (edge.isUpright === (axis === 0) ? slope : 1)),
  );
  return {
    points: edge,
    metrics: { slantDeg: edge.slantDeg, edgeColumn: region[0] + edge.column, edgeRow: region[1] + edge.row },
    figures: [{ kind: 'image', title: 'Edge found', grid: luminance(part), palette: 'photo', sources: { x, z: down } }],
  };
}

function fromTable({ columns }: Table): Measured {
  if (columns.length < 2)
    throw new InputError('The table "profile" has one column.', 'Give the position in pixels, and the intensity.');
  const [distances, levels] = columns.slice(0, 2).map(({ values }) => Float64Array.from(values));
  return { points: { distances, levels }, metrics: {}, figures: [] };
}

export const edgePsfMethod = defineMethod({
  id: 'edge-psf',
  title: 'PSF from an edge',
  runName: 'Edge PSF',
  purpose: "Measures a camera's or a scanner's blur from a picture of a straight edge, with error bars, MTF and width.",
  references: [
    'Joyce, Bardsley and Luttman (2018), Point spread function estimation in X-ray imaging with partially collapsed Gibbs sampling',
  ],
  inputs: {
    image: {
      kind: 'image',
      optional: true,
      help: 'A picture of the edge, in linear intensity. A slant of a few degrees resolves the PSF below a pixel.',
    },
    profile: {
      kind: 'table',
      optional: true,
      help: 'Instead: the position across the edge in pixels, and the intensity.',
    },
  },
  params,
  outputs: {
    psf: { kind: 'image', help: 'The mean PSF as a kernel for "deblur".' },
    profile: { kind: 'table', help: 'The PSF by radius: mean, deviation and 95% band.' },
    mtf: { kind: 'table', help: 'The modulation transfer function, likewise.' },
    chain: { kind: 'table', help: "The noise's precision lambda and the prior's delta." },
  },
  example() {
    const scene = planeOf(
      { rows: 120, columns: 180 },
      (row, column) => 200 + 3000 * clamp(column - 84 - 0.09 * row, 0, 1),
    );
    const psf = psfOf({ shape: 'moffat', widthPx: 6, angleDeg: 0, aspect: 1, beta: 3, obstruction: 0 });
    return { inputs: { image: asImage(photograph(scene, psf, 60, 1).blurred) }, params: {} };
  },
  plan({ image, profile }, { region, radiusPx, pixelSizeM, ...chain }, context) {
    const measured = image ? !profile && fromImage(image, region, context) : profile && fromTable(profile);
    if (!measured)
      throw new InputError('Exactly one of inputs.image and inputs.profile is needed.', 'Give one of them.');
    const lineOut = lineOutOf(measured.points, radiusPx);
    if (!lineOut) throw noEdge();
    const plan = instantPlan(50e6, 'Draw a smaller region.', () => {
      const outcome = edgeOutcome(lineOut, { ...chain, keep: KEPT_SAMPLES }, pixelSizeM, context);
      return {
        ...outcome,
        metrics: { ...outcome.metrics, ...measured.metrics },
        figures: [...outcome.figures, ...measured.figures],
      };
    });
    const settings = { radiusPx: (lineOut.levels.length >> 1) * lineOut.stepPx };
    return { ...plan, settings, trial: () => Promise.resolve({ settings, figures: measured.figures }) };
  },
});
