// Algorithm 1 on the small reference cases. The benchmark runs them all.
import { reportCases, runCase } from '../irma/cases.js';

reportCases(
  ['tiny', 'tiny-coherent', 'single-user', 'small', 'short-frame', 'elements-10'].map((name) =>
    runCase(name),
  ),
);
