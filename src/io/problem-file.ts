import { InputError } from '../input/error.js';
import { isRecord, readCallback, readObject, readText } from '../input/fields.js';
import { optional, readFields } from '../input/records.js';
import { LINKS } from '../problem/read-channels.js';
import { PROBLEM_FIELDS, readProblem } from '../problem/read-problem.js';
import type { Problem } from '../problem/types.js';
import { namesFiles, openChannelFiles, readTrial } from './channel-file.js';
import { formatDocument, isBlank, parseJson, readDocument, withoutBlanks } from './json.js';
import { checkFileSize, FILE_LIMITS } from './limits.js';

/** How {@link parseProblem} reaches channels that are kept in a MAT or NPZ file. */
export interface ParseProblemOptions {
  /** Returns the bytes of a file that `channels` names. The name is relative to the problem file. */
  readonly readFile?: (name: string) => Uint8Array;
  /** The index on the trial axis, from 0, instead of `channels.trial`. */
  readonly trial?: number;
}

/** What {@link serializeProblem} does with the channels. */
export interface SerializeProblemOptions {
  /** Names this file instead of holding the channels. Write it with `encodeChannels`. */
  readonly channelsFile?: string;
}

/** A problem file, from which one problem can be taken for each trial that its channels hold. */
export interface ProblemSource {
  /** The length of the channels' trial axis, if they have one. */
  readonly trials?: number;
  /** The file's own `channels.trial`, if it has one. */
  readonly trial?: number;
  /** The problem at an index on that axis, from 0. Default: the file's own. */
  problem(trial?: number): Problem;
}

/** A problem file's fields, without those that are blank. Only their names are checked. */
export function problemFields(source: string | Uint8Array): Record<string, unknown> {
  const fields = withoutBlanks(readDocument(parseJson(source), 'problem'), [
    'objective',
    'surface',
    'phaseBits',
    'channelError',
    'constraints',
  ]);
  for (const name of ['surface', 'channelError']) {
    const part = fields[name];
    if (isRecord(part)) fields[name] = withoutBlanks(part, Object.keys(part));
  }
  return readObject(fields, '', PROBLEM_FIELDS);
}

/** Opens a problem file whose channels hold many trials. Their files are read and inflated once, for all the trials. */
export function openProblem(
  source: string | Uint8Array,
  options: Pick<ParseProblemOptions, 'readFile'> = {},
): ProblemSource {
  const { readFile } = readFields(options, 'options', {
    readFile: optional(readCallback<(name: string) => Uint8Array>),
  });
  const fields = problemFields(source);
  const { channels } = fields;
  if (namesFiles(channels)) {
    const file = openChannelFiles(channels, readFile);
    const { trial } = channels as { trial?: number };
    return {
      trials: file.trials,
      trial: isBlank(trial) ? undefined : trial,
      problem: (trial) => readProblem({ ...fields, channels: file.channels(trial) }),
    };
  }
  if (isRecord(channels)) readObject(channels, 'channels', [...LINKS, 'file']);
  const problem = readProblem({
    ...fields,
    channels: isRecord(channels) ? withoutBlanks(channels, LINKS) : channels,
  });
  return { problem: (trial) => (readTrial(trial, undefined), problem) };
}

/**
 * Reads a problem file.
 *
 * @param source - Its text, or its bytes in UTF-8 or UTF-16.
 * @throws `InputError` with the path of the field at fault.
 */
export function parseProblem(source: string | Uint8Array, options: ParseProblemOptions = {}): Problem {
  const { readFile, trial } = readObject(options, 'options', ['readFile', 'trial']) as ParseProblemOptions;
  return openProblem(source, { readFile }).problem(trial);
}

/**
 * The text of a problem file, from which {@link parseProblem} gets back every number exactly.
 *
 * @throws `InputError` if a constraint or the objective is written in code.
 */
export function serializeProblem(problem: Problem, options: SerializeProblemOptions = {}): string {
  const { channelsFile } = readObject(options, 'options', ['channelsFile']);
  const checked = readProblem(problem);
  refuseCode(checked);
  const fields = Object.fromEntries<unknown>(PROBLEM_FIELDS.map((key) => [key, checked[key]]));
  if (channelsFile === undefined)
    checkFileSize(textLengthOf(checked), FILE_LIMITS.jsonBytes, 'as JSON, the problem');
  else fields.channels = { file: readText(channelsFile, 'options.channelsFile') };
  return formatDocument('problem', withoutBlanks(fields, ['constraints']));
}

/** Judged from a sample of the channels, so that a problem too large to read back is refused at once. */
function textLengthOf({ channels }: Problem): number {
  let length = 0;
  for (const part of LINKS.flatMap((link) =>
    channels[link] ? [channels[link].re, channels[link].im] : [],
  )) {
    const step = Math.ceil(part.length / 1009);
    for (let i = 0; i < part.length; i += step) length += step * `${part[i]},`.length;
  }
  return length;
}

function refuseCode({ constraints, objective }: Problem): void {
  if (objective?.type === 'custom') {
    const mend = 'save the problem with another, and set it again with problemBuilder(problem).objective(…)';
    throw new InputError(
      'unsupported',
      'objective',
      `"${objective.name}" is written in code, which a file cannot hold; ${mend}`,
    );
  }
  constraints.forEach(({ type, name }, index) => {
    if (type !== 'custom') return;
    const detail = `"${name}" is written in code, which a file cannot hold`;
    const mend = 'save the problem without it, and add it again with problemBuilder(problem).constrain(…)';
    throw new InputError('unsupported', `constraints[${index}]`, `${detail}; ${mend}`);
  });
}
