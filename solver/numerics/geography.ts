// Longitudes and latitudes as metres east and north of an origin, and back. Distances and directions from the origin are true
// on the sphere that fits the WGS 84 ellipsoid there.
export type Place = readonly [longitude: number, latitude: number];

const [EQUATOR_M, ECCENTRICITY_SQUARED] = [6378137, 0.00669438];
export const RADIANS = Math.PI / 180;

/** Of the curvature along a parallel and along a meridian. */
export function radiiAt(latitude: number): [east: number, north: number] {
  const w = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude * RADIANS) ** 2;
  return [EQUATOR_M / Math.sqrt(w), (EQUATOR_M * (1 - ECCENTRICITY_SQUARED)) / w ** 1.5];
}

export function toMetres([longitude, latitude]: Place, origin: Place): [east: number, north: number] {
  const [turn, own, base] = [longitude - origin[0], latitude, origin[1]].map((angle) => angle * RADIANS);
  const east = Math.cos(own) * Math.sin(turn);
  const north = Math.sin(own - base) + Math.sin(base) * Math.cos(own) * (1 - Math.cos(turn));
  const [sine, radii] = [Math.hypot(east, north), radiiAt(origin[1])];
  const arc = Math.atan2(sine, Math.sin(base) * Math.sin(own) + Math.cos(base) * Math.cos(own) * Math.cos(turn));
  return sine === 0 ? [0, 0] : [(radii[0] * east * arc) / sine, (radii[1] * north * arc) / sine];
}

export function toDegrees(metres: readonly number[], origin: Place): Place {
  const [east, north] = radiiAt(origin[1]).map((radius, axis) => metres[axis] / radius);
  const arc = Math.hypot(east, north);
  const bearing = Math.atan2(east, north);
  const base = origin[1] * RADIANS;
  const sine = Math.sin(base) * Math.cos(arc) + Math.cos(base) * Math.sin(arc) * Math.cos(bearing);
  const turn = Math.atan2(Math.sin(bearing) * Math.sin(arc) * Math.cos(base), Math.cos(arc) - Math.sin(base) * sine);
  return [origin[0] + turn / RADIANS, Math.asin(sine) / RADIANS];
}
