// AssemblyScript, compiled by resources/build/build.js. kernels/kernels.ts declares these exports for TypeScript.
export { addProducts, hermitianFactor, substitute } from './dense';
export { factor } from './factor';
export { conjugateScaled, correlate, energy, scatter, unpack } from './fields';
export { fourierPass, joinSpectra, partSpectra } from './fourier';
export { collect, markVisits, spread } from './points';
export { flushBias } from './product';
export { addFields, subtractMatrixProduct } from './refine';
export { clearLoaded, markAncestors, solve } from './solve';
export { combine, dot } from './vectors';
export { multiply, smooth } from './smooth';
