export { differentiate, priceStreams } from './backward.js';
export { barrier, receive } from './forward.js';
export { factor, precondition } from './precondition.js';
export { sumSubcarriers } from './subcarrier-sums.js';
export { cascade, differentiateGain, phaseGradient, setPhasors } from './surface.js';
export { differentiateCoefficients, leakageCurvature, transportBeams } from './transport.js';
export { combine, dot, stationCombine, stationDot } from './vectors.js';
export { priceIdealStreams, waterFill } from './water-fill.js';
export { factorRows, solveRows } from './dense.js';
