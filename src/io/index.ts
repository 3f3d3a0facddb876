/**
 * File formats, as bytes in and bytes out, so that they also work in a browser.
 *
 * @module irs-urllc/io
 */
export { parseProblem, serializeProblem } from './problem-file.js';
export { parseSolution, serializeSolution } from './solution-file.js';
