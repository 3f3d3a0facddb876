import { InputError } from '../input/error.js';
import { readCallback, readNumber, readObject, readText, wholeNumber, wrongValue } from '../input/fields.js';
import { optional, readFields } from '../input/records.js';
import { WORKER_COUNT } from '../solve/workers.js';
import type { RunStudyOptions, Shard } from './types.js';

function readShard(value: unknown, path: string): Shard {
  const given = readObject(value, path, ['index', 'count']);
  const count = readNumber(given.count, `${path}.count`, wholeNumber(1));
  return { index: readNumber(given.index, `${path}.index`, wholeNumber(1, count)), count };
}

export function readRunOptions(value: unknown): RunStudyOptions {
  const options = readFields(value, 'options', {
    workers: optional((workers, path) => readNumber(workers, path, WORKER_COUNT)),
    out: optional(readText),
    shard: optional(readShard),
    readFile: optional(readCallback),
    moduleFolder: optional(readText),
    onProgress: optional(readCallback),
    signal: optional((signal, path) => {
      if (signal instanceof AbortSignal) return signal;
      throw wrongValue(signal, path, 'an AbortSignal', 'pass controller.signal');
    }),
  });
  if (options.shard && !options.out) {
    throw new InputError(
      'missing-field',
      'options.out',
      "is missing; give the folder that keeps the shard's trials",
    );
  }
  return options as RunStudyOptions;
}
