import { InputError } from '../input/error.js';
import { readCallback, readNumber, readObject, readText, wholeNumber, wrongValue } from '../input/fields.js';
import { optional, readFields } from '../input/records.js';
import type { RunStudyOptions, Shard } from './types.js';

const MAX_WORKERS = 1024;

function readShard(value: unknown, path: string): Shard {
  const given = readObject(value, path, ['index', 'count']);
  const count = readNumber(given.count, `${path}.count`, wholeNumber(1));
  return { index: readNumber(given.index, `${path}.index`, wholeNumber(1, count)), count };
}

export function readRunOptions(value: unknown): RunStudyOptions {
  const options = readFields(value, 'options', {
    workers: optional((workers, path) => readNumber(workers, path, wholeNumber(1, MAX_WORKERS))),
    out: optional(readText),
    shard: optional(readShard),
    readFile: optional(readCallback),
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
