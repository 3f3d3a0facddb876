import { type ProblemBuilder, problemBuilder } from '../problem/builder.js';
import type { Problem, User } from '../problem/types.js';

type Change = (problem: Problem, x: number) => ProblemBuilder;

const everyUser =
  (field: keyof User): Change =>
  (problem, x) =>
    problemBuilder(problem).users(problem.users.map((user) => ({ ...user, [field]: x })));

/** What can be swept when the channels come from a file. */
export const PROBLEM_SWEEPS: Readonly<Record<string, Change>> = {
  maxPowerDbm: (problem, x) => problemBuilder(problem).maxPowerDbm(x),
  noisePowerDbm: (problem, x) => problemBuilder(problem).noisePowerDbm(x),
  symbolsPerFrame: (problem, x) => problemBuilder(problem).symbolsPerFrame(x),
  phaseBits: (problem, x) => problemBuilder(problem).phaseBits(x),
  minBits: everyUser('minBits'),
  errorProbability: everyUser('errorProbability'),
};
