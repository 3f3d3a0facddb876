// What the MATLAB and Python functions run: it answers the request in one file with a result file beside it.
import { dirname, join } from 'node:path';
import { InputError } from '../../input/error.js';
import { readNumber, readObject } from '../../input/fields.js';
import { memoryError } from '../../input/memory.js';
import { detailOf } from '../../input/rewording.js';
import { openArrays } from '../../io/arrays/open.js';
import type { ArrayFile, Writable } from '../../io/arrays/stored-array.js';
import { stackedVariables, type Variables, writeArrays } from '../../io/encode.js';
import { readProblem } from '../../problem/read-problem.js';
import { SETTING_NAMES } from '../../solve/methods.js';
import { PROBLEM_OPTIONS, withProblemChange } from '../../study/problem-changes.js';
import type { OptionValue } from '../../study/types.js';
import { solveBatch } from '../batch.js';
import { readBytes } from '../inputs.js';
import { writeOutput } from '../outputs.js';
import { type Interruption, interruptibly } from '../signals.js';
import type { SolveJob } from '../solve-worker.js';
import { optionsIn } from './request.js';
import { USUAL_LINKS, usualChannels, usualResult } from './usual-shapes.js';

const SOLVER_OPTIONS = [
  'method',
  'seed',
  'effort',
  'fixedPhases',
  'timeLimitMs',
  'backend',
  ...SETTING_NAMES,
];
const DEFAULTS = { symbolsPerFrame: 100, users: { minBits: 0, errorProbability: 1e-6 } };
/** Pairs of options that say the same thing. */
const ALTERNATIVES = [
  ['noisePowerW', 'noisePowerDbm'],
  ['maxPowerW', 'maxPowerDbm'],
  ...['minBits', 'errorProbability', 'weight'].map((name) => ['users', name]),
];

async function answer(file: ArrayFile, interruption: Interruption): Promise<Variables> {
  const given = readObject(optionsIn(file), '', [
    ...PROBLEM_OPTIONS,
    ...SOLVER_OPTIONS,
    'axes',
    'workers',
    'progress',
  ]);
  const [one, other] = ALTERNATIVES.find((names) => names.every((name) => name in given)) ?? [];
  if (one) throw new InputError('invalid-value', other, `is given with ${one}; give only one of them`);
  const among = (names: readonly string[]): [string, OptionValue][] =>
    Object.entries(given as Record<string, OptionValue>).filter(([name]) => names.includes(name));
  const fields = among(PROBLEM_OPTIONS).reduce<Record<string, unknown>>(withProblemChange, DEFAULTS);
  const options = Object.fromEntries(among(SOLVER_OPTIONS));
  const usual = usualChannels(file, given.axes);
  const job = (trial: number): SolveJob => ({
    problem: readProblem({ ...fields, channels: usual.channels(trial) }),
    options,
  });
  // A caller gets every trial or an error, so each is checked before any is solved.
  for (let trial = 0; trial < usual.trials; trial++) job(trial);
  const workers = given.workers === undefined ? undefined : readNumber(given.workers, 'workers');
  const results = await solveBatch(
    { trials: usual.trials, job, workers, quiet: !given.progress },
    interruption,
  );
  const unsolved = results.find((result) => !('beamformers' in result));
  if (unsolved && 'error' in unsolved)
    throw new InputError('too-large', '', `trial ${results.indexOf(unsolved)} failed: ${unsolved.error}`);
  return usualResult(stackedVariables(results), usual, file.format === 'mat');
}

/** The fault under the names that the caller used. Its texts go as UTF-8 bytes, which both languages can decode. */
function faultOf(error: InputError): Variables {
  const renamed = (text: string): string =>
    Object.entries(USUAL_LINKS).reduce(
      (result, [name, { link }]) => result.replace(new RegExp(`(channels\\.)?\\b${link}\\b`, 'g'), name),
      text,
    );
  const isOfLinks = error.path.startsWith('channels');
  const path = isOfLinks ? renamed(error.path) : error.path.replace(/^options\./, '');
  const detail = isOfLinks ? renamed(detailOf(error)) : detailOf(error);
  const bytes = (text: string): Writable => ({ shape: [Buffer.byteLength(text)], re: Buffer.from(text) });
  return {
    errorCode: error.code,
    errorPath: bytes(path),
    errorMessage: bytes(path === '' ? detail : `${path}: ${detail}`),
  };
}

export function callCommand(request: string): Promise<void> {
  const file = openArrays(readBytes(request, 'arrays'));
  return interruptibly(async (interruption) => {
    const result = await answer(file, interruption).catch((cause: unknown) => {
      const error = memoryError(cause);
      if (error instanceof InputError) return faultOf(error);
      throw error;
    });
    if (!interruption.signal.aborted)
      writeOutput(join(dirname(request), `result.${file.format}`), writeArrays(result, file.format));
  });
}
