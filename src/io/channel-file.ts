import { InputError } from '../input/error.js';
import { describe, readNumber, readObject, readText, wholeNumber } from '../input/fields.js';
import { dimensionsOfShapes, type Link, LINK_AXES, LINKS } from '../problem/read-channels.js';
import { formatShape } from '../problem/tensor.js';
import type { Channels } from '../problem/types.js';
import {
  type ArrayLayout,
  locateArray,
  type LocatedArray,
  mismatch,
  readLayout,
  TRIAL_AXIS,
} from './array-layout.js';
import { openArrays } from './arrays/open.js';
import type { ArrayFile } from './arrays/stored-array.js';
import { isBlank } from './json.js';

/** The channels that a problem file points to. The file is inflated once, however many trials are taken. */
export interface ChannelSource {
  /** The length of the trial axis, if a link has one. */
  readonly trials?: number;
  /** Without `trial`, the one that the problem file names. */
  channels(trial?: number): Channels;
}

type Links = readonly (readonly [Link, LocatedArray])[];

export function openChannelFile(value: unknown, readFile?: (name: string) => Uint8Array): ChannelSource {
  const given = readObject(value, 'channels', ['file', 'trial', ...LINKS]);
  const name = readText(given.file, 'channels.file');
  const inFile = <T>(work: () => T): T => blameFile(name, work);
  const file = inFile(() => openArrays(loadBytes(name, readFile)));
  const links = locateLinks(file, given);
  checkShapes(file, links);
  const trials = countTrials(file, links);
  return {
    trials,
    channels(trial) {
      const index = readTrial(trial ?? (isBlank(given.trial) ? undefined : given.trial), trials);
      return inFile(() => Object.fromEntries(links.map(([link, array]) => [link, array.read(index)])));
    },
  };
}

function loadBytes(name: string, readFile?: (name: string) => Uint8Array): Uint8Array {
  if (!readFile) {
    const mend = 'pass parseProblem the option readFile, which takes this name and returns the bytes';
    throw new InputError('file-access', '', `the channels are in another file; ${mend}`);
  }
  let bytes: unknown;
  try {
    bytes = readFile(name);
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const reason = cause instanceof Error ? cause.message : describe(cause);
    throw new InputError('file-access', '', `it cannot be read: ${reason}`, { cause });
  }
  if (bytes instanceof ArrayBuffer) return new Uint8Array(bytes);
  if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  throw new InputError(
    'callback-failed',
    'readFile',
    `must return a Uint8Array, but gave ${describe(bytes)}`,
  );
}

/** A fault in the file as a whole is laid on the field that names it. */
function blameFile<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof InputError) || cause.path !== '') throw cause;
    throw new InputError(cause.code, 'channels.file', `${JSON.stringify(name)}: ${cause.message}`, { cause });
  }
}

function locateLinks(file: ArrayFile, given: Partial<Record<Link, unknown>>): Links {
  const layouts = new Map<Link, ArrayLayout>();
  for (const link of LINKS) {
    if (given[link] === undefined || isBlank(given[link])) continue;
    layouts.set(link, readLayout(given[link], `channels.${link}`, [...LINK_AXES[link], TRIAL_AXIS]));
  }
  const claimed = [...layouts.values()].map(({ variable }) => variable);
  // A near miss such as "Direct" counts, so that it is reported and the link is not silently left out.
  const unclaimed = file.arrays
    .filter(({ name }) => !claimed.includes(name))
    .map(({ name }) => name.toLowerCase().replace(/_/g, ''));
  const meant = LINKS.filter((link) =>
    given[link] === undefined ? unclaimed.includes(link.toLowerCase()) : layouts.has(link),
  );
  if (meant.length === 0) {
    const wanted = LINKS.map((link) => `${link} ${formatShape(LINK_AXES[link])}`).join(', ');
    const mend = 'say which variable is which, as in "bsToIrs": { "variable": "G", "axes": ["M", "N"] }';
    throw mismatch(file, 'missing-field', 'channels', `no link was found (wanted: ${wanted}); ${mend}`);
  }
  return meant.map((link) => [
    link,
    locateArray(file, link, LINK_AXES[link], layouts.get(link) ?? {}, `channels.${link}`),
  ]);
}

function checkShapes(file: ArrayFile, links: Links): void {
  try {
    dimensionsOfShapes(Object.fromEntries(links.map(([link, { shape }]) => [link, shape])));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const detail = error.message.slice(`${error.path}: `.length);
    const mend = error.code === 'missing-field' ? '' : ', or give the stored order in "axes"';
    throw mismatch(file, error.code, error.path, detail + mend);
  }
}

function countTrials(file: ArrayFile, links: Links): number | undefined {
  const [first, ...others] = links.filter(([, { trials }]) => trials !== undefined);
  for (const [link, { trials }] of others) {
    if (trials === first[1].trials) continue;
    const detail = `has ${trials} trials, but channels.${first[0]} has ${first[1].trials}; check their "axes"`;
    throw mismatch(file, 'shape-mismatch', `channels.${link}`, detail);
  }
  return first?.[1].trials;
}

export function readTrial(trial: unknown, trials: number | undefined): number {
  if (trials !== undefined) {
    const rule = wholeNumber(0, trials - 1);
    return readNumber(trial, 'channels.trial', { ...rule, wanted: `the trial to take, ${rule.wanted}` });
  }
  if (trial === undefined) return 0;
  const detail = `is given, but no link has a trial axis; put "${TRIAL_AXIS}" among a link's "axes"`;
  throw new InputError('invalid-value', 'channels.trial', detail);
}
