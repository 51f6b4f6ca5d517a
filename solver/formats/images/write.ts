import type { Image } from '../../contract/datasets.ts';
import { summarise } from '../../numerics/statistics.ts';
import { encodeNpy } from '../arrays/npy.ts';
import { encodeFits } from './fits.ts';
import { encodePng } from './png.ts';
import { encodeTiff } from './tiff.ts';

const channelsOf = ({ planes, alpha }: Image): readonly Float32Array[] => (alpha ? [...planes, alpha] : planes);

/** With the channels fastest. */
function interleaved(image: Image): [values: Float32Array, shape: number[]] {
  const [channels, shape] = [channelsOf(image), [image.z.count, image.x.count]];
  if (channels.length === 1) return [channels[0], shape];
  const values = new Float32Array(channels.length * channels[0].length);
  channels.forEach((plane, channel) => {
    for (let at = 0; at < plane.length; at++) values[at * channels.length + channel] = plane[at];
  });
  return [values, [...shape, channels.length]];
}

/** That of the file it came from, so that a viewer shows both alike; otherwise all of its values, and zero. */
function rangeOf({ planes, white }: Image): [number, number] {
  const { min, max } = summarise(planes.flatMap((plane) => [summarise(plane)].flatMap((own) => [own.min, own.max])));
  return white !== undefined && min > -0.1 * max ? [0, white] : [Math.min(0, min || 0), max || 0];
}

export const IMAGE_ENCODERS = {
  npy: (image: Image) => encodeNpy(...interleaved(image)),
  png: (image: Image) => encodePng(...interleaved(image), rangeOf(image)),
  tif: (image: Image) => encodeTiff(...interleaved(image)),
  fits: (image: Image) => encodeFits(channelsOf(image), image.z.count, image.x.count),
};
