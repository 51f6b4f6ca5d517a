/**
 * The 2-D Green's function -(i/4) H0^(2)(k r) for a complex k with Im k <= 0, by quadrature of
 * H0^(2)(z) = sqrt(2 / (pi z)) exp(-i (z - pi/4)) (2 / sqrt(pi)) integral_0^inf exp(-s^2) (1 - i s^2 / 2z)^(-1/2) ds.
 */
export function green([kRe, kIm], r) {
  const [size, angle] = [Math.hypot(kRe, kIm) * r, Math.atan2(kIm, kRe)];
  const step = 0.02;
  let [re, im] = [0, 0];
  for (let s = step / 2; s < 6; s += step) {
    const t = (s * s) / (2 * size);
    const [wRe, wIm] = [1 - t * Math.sin(angle), -t * Math.cos(angle)];
    const weight = (Math.exp(-s * s) * step) / Math.sqrt(Math.hypot(wRe, wIm));
    re += weight * Math.cos(Math.atan2(wIm, wRe) / 2);
    im -= weight * Math.sin(Math.atan2(wIm, wRe) / 2);
  }
  const magnitude = (Math.SQRT2 / (2 * Math.PI * Math.sqrt(size))) * Math.exp(kIm * r);
  const phase = -kRe * r - Math.PI / 4 - angle / 2;
  return [
    magnitude * (re * Math.cos(phase) - im * Math.sin(phase)),
    magnitude * (re * Math.sin(phase) + im * Math.cos(phase)),
  ];
}

/** With the image source of a free surface at z = 0, if there is one. */
export function greenBetween(k, source, receiver, freeSurface) {
  const direct = green(k, Math.hypot(receiver.x - source.x, receiver.z - source.z));
  const ghost = freeSurface ? green(k, Math.hypot(receiver.x - source.x, receiver.z + source.z)) : [0, 0];
  return [direct[0] - ghost[0], direct[1] - ghost[1]];
}
