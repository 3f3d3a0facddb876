// The paper leaves the start open, and the start decides which local optimum Algorithm 1 reaches.
import { phaseVector } from '../../dc/lifting.js';
import { type ComplexMatrix, submatrix, zeroMatrix } from '../../linalg/complex-matrix.js';
import { range } from '../../problem/constraints/expand.js';
import type { Random } from '../../problem/random.js';
import { Iterate } from '../iterate.js';
import type { Network } from '../network.js';
import { Candidate } from './candidate.js';
import { Links } from './links.js';
import { PricedBeams } from './priced-beams.js';

const FIRST_ROUNDS = 12;
const ROUNDS_GROWTH = 1.4;
const MOST_KEPT = 32;

const drawPhases = ({ order }: Network, random: Random): ComplexMatrix =>
  phaseVector(range(order - 1).map(() => 2 * Math.PI * random.uniform()));

/** The best of some random candidates, by successive halving. With one draw it is the paper's plain random start. */
export function* screenedStart(
  network: Network,
  random: Random,
  draws: number,
  deadline: number,
): Generator<void, Iterate> {
  if (draws === 1) return withGaussianBeams(network, drawPhases(network, random), random);
  const links = new Links(network);
  const beams = new PricedBeams(links);
  const hasTime = (): boolean => performance.now() < deadline;
  const best = (candidates: Candidate[], count: number): Candidate[] =>
    candidates.sort((a, b) => b.best.score - a.best.score).slice(0, count);
  function* advance(candidate: Candidate, rounds: number): Generator<void, void> {
    candidate.resume();
    for (let round = 0; round < rounds && hasTime(); round++) yield candidate.advance();
  }
  let candidates: Candidate[] = [];
  for (let draw = 0; draw === 0 || (draw < draws && hasTime()); draw++) {
    const candidate = new Candidate(links, beams, drawPhases(network, random), random);
    yield* advance(candidate, FIRST_ROUNDS);
    candidates = best([...candidates, candidate], MOST_KEPT);
  }
  for (let rounds = FIRST_ROUNDS; candidates.length > 2;) {
    candidates = best(candidates, Math.ceil(candidates.length / 2));
    rounds = Math.ceil(ROUNDS_GROWTH * rounds);
    for (const candidate of candidates) yield* advance(candidate, rounds);
  }
  const { v, w } = best(candidates, 1)[0].best;
  // A candidate spends the budgets, and at far less power other streams may be the best.
  if (network.objective.readsPower) return withGaussianBeams(network, v, random);
  const factors = network.beams.map(({ index }): ComplexMatrix => ({
    ...submatrix(w, [index]),
    shape: [links.width, 1],
  }));
  return Iterate.within(network, factors, submatrix(v));
}

function withGaussianBeams(network: Network, v: ComplexMatrix, random: Random): Iterate {
  const factors = network.beams.map(({ entries, allowed }) => {
    const w = zeroMatrix(entries.length, 1);
    // These are far too large, so that they are scaled down to the budgets exactly.
    for (const row of allowed) [w.re[row], w.im[row]] = [1e6 * random.normal(), 1e6 * random.normal()];
    return w;
  });
  return Iterate.within(network, factors, v);
}
