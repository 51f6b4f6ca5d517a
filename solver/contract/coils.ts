// The coil pairs of a conductivity meter. A table of soundings names its columns after them, as EMagPy does: HCP1.48f10000h1 is
// the apparent conductivity in mS/m, and HCP1.48f10000h1_inph the in-phase part in ppt.

/** Horizontal and vertical coplanar, perpendicular, and coaxial. */
export const ORIENTATIONS = ['HCP', 'VCP', 'PRP', 'VCA'] as const;
export const CALIBRATIONS = ['low-induction', 'F-0m', 'F-1m'] as const;

export interface Coil {
  readonly orientation: (typeof ORIENTATIONS)[number];
  readonly spacingM: number;
  readonly frequencyHz: number;
}

/** What a column holds. */
export interface Reading extends Coil {
  readonly heightM: number;
  readonly part: (typeof CALIBRATIONS)[number] | 'in-phase' | 'quadrature';
}

export const INSTRUMENTS = {
  'cmd-mini-explorer': { frequencyHz: 30000, spacingsM: [0.32, 0.71, 1.18] },
  'cmd-mini-explorer-6l': { frequencyHz: 30000, spacingsM: [0.2, 0.33, 0.5, 0.72, 1.03, 1.5] },
  'cmd-explorer': { frequencyHz: 10000, spacingsM: [1.48, 2.82, 4.49] },
  'dualem-21': { frequencyHz: 9000, spacingsM: [1, 2] },
  'dualem-421': { frequencyHz: 9000, spacingsM: [1, 2, 4] },
  'dualem-642': { frequencyHz: 9000, spacingsM: [2, 4, 6] },
  'dualem-842': { frequencyHz: 9000, spacingsM: [2, 4, 8] },
  em31: { frequencyHz: 9800, spacingsM: [3.66] },
  em38: { frequencyHz: 14600, spacingsM: [1] },
};

export const MU_0 = 4e-7 * Math.PI;

/** The quadrature that one S/m gives at a low induction number (McNeill, 1980). */
export function quadraturePerConductivity({ spacingM, frequencyHz }: Coil): number {
  return (Math.PI / 2) * frequencyHz * MU_0 * spacingM ** 2;
}

const SUFFIXES: Record<Reading['part'], string> = {
  'low-induction': '',
  'F-0m': '_f0m',
  'F-1m': '_f1m',
  'in-phase': '_inph',
  quadrature: '_quad',
};

export function readingName({ orientation, spacingM, frequencyHz, heightM, part }: Reading): string {
  return `${orientation}${Number(spacingM.toPrecision(9))}f${frequencyHz}h${heightM}${SUFFIXES[part]}`;
}

/** What the name leaves out is NaN. */
export function readingNamed(name: string): Reading | undefined {
  const match = /^(HCP|VCP|PRP|VCA)([\d.]+)(?:f([\d.]+))?(?:h([\d.]+))?(_[a-z\d]+)?$/i.exec(name.trim());
  const part = match && Object.entries(SUFFIXES).find(([, suffix]) => suffix === (match.at(5) ?? '').toLowerCase());
  if (!match || !part || !(Number(match[2]) > 0)) return undefined;
  const [spacingM, frequencyHz, heightM] = match.slice(2, 5).map(Number);
  return {
    orientation: match[1].toUpperCase() as Coil['orientation'],
    spacingM,
    frequencyHz,
    heightM,
    part: part[0] as Reading['part'],
  };
}
