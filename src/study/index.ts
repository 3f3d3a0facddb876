/**
 * Monte Carlo studies: the paper's schemes compared over many channel draws while one parameter varies.
 *
 * @example
 * ```js
 * import { runStudy } from 'irs-urllc/study';
 *
 * const study = {
 *   scenario: { subcarriers: 8, antennas: 2 },
 *   sweep: { parameter: 'elements', values: [10, 20, 40] },
 *   schemes: ['proposed', 'random-phases'],
 *   trials: 4,
 * };
 * const { summary } = await runStudy(study, { workers: 2 });
 * console.table(summary);
 * ```
 *
 * @module irs-urllc/study
 */
export { paperStudy } from './paper-studies.js';
export { parseStudy } from './read-study.js';
export { mergeStudy, runStudy } from './run-study.js';
export type * from './types.js';
