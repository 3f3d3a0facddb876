export { differentiate, priceStreams } from './backward.js';
export { receive } from './forward.js';
export { follow, leakStiffness, pullOnSurface } from './follow.js';
export { factor, precondition } from './precondition.js';
export { phaseGradient, pullTowardGain, steer } from './surface.js';
export { combine, dot, stationCombine, stationDot } from './vectors.js';
export { enterLedger } from './ledger.js';
export { priceIdealStreams, waterFill } from './water-fill.js';
