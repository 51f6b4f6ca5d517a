// The published velocity models and pictures, as the SOURCES.md files of shared/data describe them.
import { join } from 'node:path';
import { readFileSync } from 'node:fs';
import { greyPlane } from '../../solver/imaging/plane.ts';
import { SHARED } from './cli.ts';
import { load } from './files.ts';

const FILES = {
  marmousi: ['marmousi_II_marine.vp', { shape: [174, 500], spacingM: 20 }],
  overthrust: ['overthrust_true.vp', { shape: [186, 800], spacingM: 25 }],
  salt: ['SEGmodel2Dsalt.dat', { spacingXM: 52.7, spacingZM: 32.8 }],
  compass: ['BGCompass_tti.jld', { spacingM: 12.5, unit: 's2/km2' }],
};

export function publishedModel(name) {
  const [file, options] = FILES[name];
  return load('velocity', { [file]: readFileSync(join(SHARED, 'data/models', file)) }, options);
}

/** A picture or a PSF of shared/data/images, as it is imported. */
export function sharedImage(path, kind = 'image', options = {}) {
  return load(kind, { [path]: readFileSync(join(SHARED, 'data/images', path)) }, options);
}

export const sharedPlane = async (path) => greyPlane(await sharedImage(path));
