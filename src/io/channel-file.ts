import { InputError } from '../input/error.js';
import { readNumber, readObject, readText, wholeNumber } from '../input/fields.js';
import { dimensionsOfShapes, type Link, LINK_AXES, LINKS } from '../problem/read-channels.js';
import { formatShape } from '../problem/tensor.js';
import type { Channels } from '../problem/types.js';
import {
  type VariableLayout,
  locateArray,
  type LocatedArray,
  mismatch,
  readLayout,
  TRIAL_AXIS,
} from './variable-layout.js';
import { openArrays } from './arrays/open.js';
import type { ArrayFile } from './arrays/stored-array.js';
import { isBlank } from './json.js';
import { loadBytes } from './load-bytes.js';
import { detailOf, rewording } from './rewording.js';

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
  const blamingFile = <T>(work: () => T): T =>
    rewording(work, (path, detail) =>
      path === '' ? ['channels.file', `"${name}": ${detail}`] : [path, detail],
    );
  const file = blamingFile(() => openArrays(loadBytes(name, readFile)));
  const links = locateLinks(file, given);
  checkShapes(file, links);
  const trials = countTrials(file, links);
  return {
    trials,
    channels(trial) {
      const index = readTrial(trial ?? (isBlank(given.trial) ? undefined : given.trial), trials);
      return blamingFile(() => Object.fromEntries(links.map(([link, array]) => [link, array.read(index)])));
    },
  };
}

function locateLinks(file: ArrayFile, given: Partial<Record<Link, unknown>>): Links {
  const layouts = new Map<Link, VariableLayout>();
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
    const detail = detailOf(error);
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
