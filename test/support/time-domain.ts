// A small acoustic time-domain code, fourth order in space, with a sponge. It shares nothing with the product.

/**
 * Solves p_tt / v^2 - laplace p = wavelet(t) delta(x - source) on `velocity[z][x]`. Positions are [row, column] nodes.
 * Returns one Float32Array for each receiver.
 */
export function simulateShot(
  { velocity, spacingM, freeSurface, wavelet, intervalS, samples, courant = 0.5, sponge = 40 },
  source,
  receivers,
) {
  const top = freeSurface ? 2 : sponge;
  const [nz, nx] = [velocity.length + top + sponge, velocity[0].length + 2 * sponge];
  const substeps = Math.ceil((intervalS * Math.max(...velocity.map((row) => Math.max(...row)))) / (courant * spacingM));
  const dt = intervalS / substeps;
  const [speed, keep, gain] = [0, 1, 2].map(() => new Float64Array(nz * nx));
  for (let z = 0; z < nz; z++) {
    for (let x = 0; x < nx; x++) {
      const row = Math.max(0, Math.min(velocity.length - 1, z - top));
      const column = Math.max(0, Math.min(velocity[0].length - 1, x - sponge));
      const v = velocity[row][column];
      const loss =
        ((8 * v * dt) / (sponge * spacingM)) *
        (Math.hypot(freeSurface && z < top ? 0 : z - top - row, x - sponge - column) / sponge) ** 2;
      [speed[z * nx + x], keep[z * nx + x], gain[z * nx + x]] = [((v * dt) / spacingM) ** 2, 1 - loss, 1 / (1 + loss)];
    }
  }
  const index = ([row, column]) => (row + top) * nx + column + sponge;
  const traces = receivers.map(() => new Float32Array(samples));
  let [now, other] = [new Float64Array(nz * nx), new Float64Array(nz * nx)];
  for (let step = 0; step < samples * substeps; step++) {
    if (step % substeps === 0)
      receivers.forEach((receiver, channel) => (traces[channel][step / substeps] = now[index(receiver)]));
    advance(now, other, speed, keep, gain, nx);
    other[index(source)] += speed[index(source)] * wavelet(step * dt);
    for (let x = 0; freeSurface && x < nx; x++) {
      other[2 * nx + x] = 0;
      other[nx + x] = -other[3 * nx + x];
    }
    [now, other] = [other, now];
  }
  return traces;
}

function advance(p, q, speed, keep, gain, nx) {
  for (let row = 2 * nx; row < p.length - 2 * nx; row += nx) {
    for (let i = row + 2; i < row + nx - 2; i++) {
      const near = p[i - 1] + p[i + 1] + p[i - nx] + p[i + nx];
      const far = p[i - 2] + p[i + 2] + p[i - 2 * nx] + p[i + 2 * nx];
      q[i] = gain[i] * (2 * p[i] - keep[i] * q[i] + speed[i] * ((4 / 3) * near - far / 12 - 5 * p[i]));
    }
  }
}

export function rickerAt(peakHz, delayS) {
  return (t) => {
    const phase = (Math.PI * peakHz * (t - delayS)) ** 2;
    return (1 - 2 * phase) * Math.exp(-phase);
  };
}

export function section(nz, nx, spacingM, velocityAt) {
  return Array.from({ length: nz }, (_, row) =>
    Array.from({ length: nx }, (_, column) => velocityAt(column * spacingM, row * spacingM)),
  );
}
