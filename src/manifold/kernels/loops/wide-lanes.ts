// For loops over plain rows of doubles. In WebAssembly these fill a vector however few the subcarriers are.
export * from './lanes.js';
