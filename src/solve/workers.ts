import { InputError } from '../input/error.js';
import { readNumber, wholeNumber } from '../input/fields.js';
import type { Plan } from './options.js';

type Threads = typeof import('../threads/index.js');

export const WORKER_COUNT = wholeNumber(1, 1024);
/** The build puts it beside this file. Bundlers do not follow a variable, so a browser's bundle stays free of Node. */
const THREADS_FILE = './threads.js';

function refusal(reason: string, otherWay: string): InputError {
  return new InputError('unsupported', 'options.workers', `${reason}; leave it out, or ${otherWay}`);
}

/** The plan, with its search shared among `workers` threads. */
export async function withWorkers(plan: Plan, workers: unknown = 1): Promise<Plan> {
  const count = readNumber(workers, 'options.workers', WORKER_COUNT);
  if (count === 1) return plan;
  if (plan.method === 'irma') throw refusal('cannot be combined with the method "irma"', 'use "manifold"');
  if (plan.context.backend === 'plain')
    throw refusal('cannot be combined with the backend "plain"', 'use "simd"');
  const threads = await (
    import(/* @vite-ignore */ /* webpackIgnore: true */ THREADS_FILE) as Promise<Threads>
  ).catch(() => {
    throw refusal('needs Node and the package as it is installed', 'keep irs-urllc out of your bundle');
  });
  return { ...plan, context: { ...plan.context, workers: await threads.workersThatFit(count) } };
}
