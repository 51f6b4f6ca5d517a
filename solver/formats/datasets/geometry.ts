// From the map positions and elevations in trace headers to x along a line and depth.
import { InputError } from '../../contract/errors.ts';
import type { ShotOptions } from '../../contract/import-options.ts';
import { RADIANS, radiiAt } from '../../numerics/geography.ts';
import { summarise } from '../../numerics/statistics.ts';
import type { Warn } from '../bytes.ts';

/** One entry for each trace. */
export interface Stations {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly elevation: Float64Array;
}

export interface SurveyHeaders {
  readonly sources: Stations;
  readonly receivers: Stations;
  readonly sourceDepth: Float64Array;
  readonly geographic: boolean;
}

const joined = (a: Float64Array, b: Float64Array): Float64Array =>
  new Float64Array(a.length + b.length).map((_, at) => (at < a.length ? a[at] : b[at - a.length]));

/** Metres east and north of the survey's south-west corner, on the WGS 84 ellipsoid. */
function degreesToMetres(longitudes: Float64Array, latitudes: Float64Array): [Float64Array, Float64Array] {
  const unwrapped = longitudes.map((longitude) => longitude - 360 * Math.round((longitude - longitudes[0]) / 360));
  const [west, latitude] = [summarise(unwrapped).min, summarise(latitudes)];
  const [east, north] = radiiAt(latitude.mean);
  const eastPerDegree = east * RADIANS * Math.cos(latitude.mean * RADIANS);
  const northPerDegree = north * RADIANS;
  return [
    unwrapped.map((value) => (value - west) * eastPerDegree),
    latitudes.map((value) => (value - latitude.min) * northPerDegree),
  ];
}

/** The unit vector of the line that fits best, pointing along the map axis that it is nearest to. */
function principalDirection(east: Float64Array, north: Float64Array): [number, number] {
  const [eastMean, northMean] = [summarise(east).mean, summarise(north).mean];
  let [spread, cross] = [0, 0];
  east.forEach((value, at) => {
    spread += (value - eastMean) ** 2 - (north[at] - northMean) ** 2;
    cross += 2 * (value - eastMean) * (north[at] - northMean);
  });
  const angle = Math.atan2(cross, spread) / 2;
  const sign = angle < -Math.PI / 4 ? -1 : 1;
  return [sign * Math.cos(angle), sign * Math.sin(angle)];
}

/**
 * x of the sources, then of the receivers. Without a given line, x starts at the first station's easting (its northing,
 * for a line that runs mostly north) and grows by the distance along the line.
 */
export function projectOnLine(
  name: string,
  { sources, receivers, geographic }: SurveyHeaders,
  line: ShotOptions['line'],
  warn: Warn,
): Float64Array {
  let [east, north] = [joined(sources.x, receivers.x), joined(sources.y, receivers.y)];
  if (geographic) {
    if (summarise(north.map(Math.abs)).max > 90)
      throw new InputError(
        `${name} declares its coordinates as angles, but they are not.`,
        'Set "lengthUnit": "m" to read them as lengths.',
      );
    [east, north] = degreesToMetres(east, north);
    warn(`${name} has longitudes and latitudes; x counts metres from the end of the line.`);
  }
  if (!line && north.every((value) => value === north[0])) return east;

  const [toEast, toNorth] = line
    ? [Math.sin(line.azimuthDeg * RADIANS), Math.cos(line.azimuthDeg * RADIANS)]
    : principalDirection(east, north);
  const along = east.map(
    (value, at) =>
      (value - (line?.eastingM ?? east[0])) * toEast + (north[at] - (line?.northingM ?? north[0])) * toNorth,
  );
  const aside = summarise(east.map((value, at) => (north[at] - north[0]) * toEast - (value - east[0]) * toNorth));
  const { min, max } = summarise(along);
  const crookedness = Math.max(aside.max - aside.mean, aside.mean - aside.min);
  if (crookedness > 0.01 * (max - min))
    warn(
      `${name}: stations lie up to ${crookedness.toFixed(1)} m off a straight line, and are projected on it. That shortens their offsets.`,
    );
  if (line) return along;

  const start = (Math.abs(toEast) >= Math.abs(toNorth) ? east : north)[along.indexOf(min)];
  const azimuth = (Math.atan2(toEast, toNorth) / RADIANS + 360) % 360;
  warn(
    `${name}: the line runs at an azimuth of ${azimuth.toFixed(1)}°. Along it, x goes from ${start.toFixed(1)} to ${(start + max - min).toFixed(1)} m; set "line" to choose another origin.`,
  );
  return along.map((value) => value - min + start);
}

/** Sources and receivers at two different positive levels cannot both stand on the ground: the numbers are depths. */
function elevationsAreDepths({ sources, receivers, sourceDepth }: SurveyHeaders): boolean {
  const [source, receiver] = [summarise(sources.elevation), summarise(receivers.elevation)];
  const level = source.min === source.max && receiver.min === receiver.max;
  return (
    level &&
    source.min > 0 &&
    receiver.min > 0 &&
    source.min !== receiver.min &&
    sourceDepth.every((depth) => depth === 0)
  );
}

/** The depths of the sources, and of the receivers. */
export function findDepths(
  name: string,
  headers: SurveyHeaders,
  options: ShotOptions,
  warn: Warn,
): [Float64Array, Float64Array] {
  const { sources, receivers, sourceDepth } = headers;
  const meaning = options.elevations ?? (elevationsAreDepths(headers) ? 'depths' : 'heights');
  const sign = { heights: 1, depths: -1, ignore: 0 }[meaning];
  const highest = Math.max(0, summarise(joined(sources.elevation, receivers.elevation)).max * Math.max(0, sign));
  const datum = options.datumM ?? highest;
  if (options.sourceDepthM === undefined || options.receiverDepthM === undefined) {
    if (!options.elevations && meaning === 'depths')
      warn(`${name}: the elevation fields are read as depths. Set "elevations": "heights" if they are not.`);
    if (options.datumM === undefined && highest > 0) {
      warn(
        `${name}: depth counts from the highest station, at an elevation of ${highest} m. Set "datumM" for another level, or "elevations": "depths" if the fields hold depths.`,
      );
    }
  }
  // On land, sources without an elevation of their own stand at that of their nearest receiver.
  const surface =
    highest > 0 && sources.elevation.every((value) => value === 0) ? nearestElevations(headers) : sources.elevation;
  return [
    sourceDepth.map((depth, trace) => {
      const below = datum - sign * surface[trace];
      // Some writers put a marine source's depth in both fields.
      return options.sourceDepthM ?? (surface[trace] === -depth && sign === 1 ? below : below + depth);
    }),
    receivers.elevation.map((elevation) => options.receiverDepthM ?? datum - sign * elevation),
  ];
}

function nearestElevations({ sources, receivers }: SurveyHeaders): Float64Array {
  const nearest = new Map<string, { distance: number; elevation: number }>();
  const keys = Array.from(sources.x, (x, trace) => `${x} ${sources.y[trace]}`);
  keys.forEach((key, trace) => {
    const distance = Math.hypot(receivers.x[trace] - sources.x[trace], receivers.y[trace] - sources.y[trace]);
    if (distance < (nearest.get(key)?.distance ?? Infinity))
      nearest.set(key, { distance, elevation: receivers.elevation[trace] });
  });
  return Float64Array.from(keys, (key) => nearest.get(key)?.elevation ?? 0);
}
