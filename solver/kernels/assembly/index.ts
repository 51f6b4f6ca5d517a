// AssemblyScript, compiled by resources/build/build.js. kernels/kernels.ts declares these exports for TypeScript.
export { factor } from './factor';
export { correlate, energy, scatter, unpack } from './fields';
export { collect, markVisits, spread } from './points';
export { clearLoaded, markAncestors, solve } from './solve';
