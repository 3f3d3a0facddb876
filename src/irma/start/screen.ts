// The paper leaves the start open, and the start decides which local optimum Algorithm 1 reaches.
import { phaseVector } from '../../dc/lifting.js';
import { type ComplexMatrix, submatrix, zeroMatrix } from '../../linalg/complex-matrix.js';
import { range } from '../../problem/constraints/expand.js';
import type { Random } from '../../problem/random.js';
import { Iterate } from '../iterate.js';
import type { Network } from '../network.js';
import { Draft } from './draft.js';
import { Links } from './links.js';
import { PricedBeams } from './priced-beams.js';

const FIRST_ROUNDS = 12;
const ROUNDS_GROWTH = 1.4;
const MOST_KEPT = 32;

const drawPhases = ({ order }: Network, random: Random): ComplexMatrix =>
  phaseVector(range(order - 1).map(() => 2 * Math.PI * random.uniform()));

/** The best of some random drafts, by successive halving. With one draw it is the paper's plain random start. */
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
  const best = (drafts: Draft[], count: number): Draft[] =>
    drafts.sort((a, b) => b.best.score - a.best.score).slice(0, count);
  function* advance(draft: Draft, rounds: number): Generator<void, void> {
    draft.resume();
    for (let round = 0; round < rounds && hasTime(); round++) yield draft.advance();
  }
  let drafts: Draft[] = [];
  for (let draw = 0; draw === 0 || (draw < draws && hasTime()); draw++) {
    const draft = new Draft(links, beams, drawPhases(network, random), random);
    yield* advance(draft, FIRST_ROUNDS);
    drafts = best([...drafts, draft], MOST_KEPT);
  }
  for (let rounds = FIRST_ROUNDS; drafts.length > 2;) {
    drafts = best(drafts, Math.ceil(drafts.length / 2));
    rounds = Math.ceil(ROUNDS_GROWTH * rounds);
    for (const draft of drafts) yield* advance(draft, rounds);
  }
  const [
    {
      best: { v, w },
    },
  ] = best(drafts, 1);
  // A draft spends the budgets, and at far less power other streams may be the best.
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
