// The three field methods on their fixtures, on two threads.
import { heightAt } from '../../solver/geophysics/fault/hinged.ts';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { HINGE, dippingConductor, hingedThrust, sectionOf, wavyHorizon } from '../support/field.ts';
import { solveOnThreads } from '../support/in-process.ts';

async function timed(...job) {
  const began = performance.now();
  const outcome = await solveOnThreads(...job);
  return { ...outcome, seconds: (performance.now() - began) / 1000 };
}

/** The section's peer is the paper's own alternation, with the same choice of the weight. */
export async function benchField() {
  const { amplitudes, converted } = wavyHorizon(100, 0.005);
  const avo = await timed('avo', { amplitudes, converted }, { angleMedium: 'mean', fluxNormalised: true });
  const { soundings, truth } = dippingConductor(500);
  const layers = { depthM: 5, layerGrowth: 1 };
  const section = await timed('fdem-section', { soundings }, layers);
  const paper = await timed('fdem-section', { soundings }, { ...layers, solver: 'alternating' });
  const fault = await timed('fault', { offsets: hingedThrust(0.07).offsets }, { geometry: 'hinged' });
  const shape = Object.keys(fault.settings.bounds).map((name) => fault.metrics[name]);
  return {
    avo_s: avo.seconds,
    avo_estimated_s: avo.cost.seconds,
    section_s: section.seconds,
    section_error: relativeError(sectionOf(section), truth),
    alternating_s: paper.seconds,
    alternating_error: relativeError(sectionOf(paper), truth),
    section_speedup: paper.seconds / section.seconds,
    fault_s: fault.seconds,
    fault_estimated_s: fault.cost.seconds,
    fault_scale_reduction: fault.metrics.largestScaleReduction,
    fault_effective_samples: fault.metrics.fewestEffectiveSamples,
    fault_shape_km: shape,
    fault_height_km: heightAt(shape, HINGE.region, 60, 70)[0],
  };
}
