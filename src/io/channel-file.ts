import { InputError } from '../input/error.js';
import { isRecord, readNumber, readObject, readText, wholeNumber, wrongValue } from '../input/fields.js';
import { optional } from '../input/records.js';
import { detailOf, rewording } from '../input/rewording.js';
import { dimensionsOfShapes, type Link, LINK_AXES, LINKS } from '../problem/read-channels.js';
import { formatShape } from '../problem/tensor.js';
import type { Channels } from '../problem/types.js';
import { mismatch } from './arrays/listing.js';
import { openArrays } from './arrays/open.js';
import type { ArrayFile } from './arrays/stored-array.js';
import { isBlank } from './json.js';
import { loadBytes } from './load-bytes.js';
import {
  type Layout,
  locateArray,
  type LocatedArray,
  readLayout,
  TRIAL_AXIS,
  variableOf,
} from './variable-layout.js';

/** The channels that a problem file points to. Each file is inflated once, however many trials are taken. */
interface ChannelSource {
  /** The length of the trial axis, if a link has one. */
  readonly trials?: number;
  /** Without `trial`, the one that the problem file names. */
  channels(trial?: number): Channels;
}

interface OpenFile {
  readonly arrays: ArrayFile;
  /** Runs work on the file, and names it in any fault of the file as a whole. */
  namingFile<T>(work: () => T): T;
}

interface LocatedLink extends LocatedArray {
  readonly link: Link;
  readonly file: OpenFile;
}

type LinkLayout = Layout & { readonly file?: string };

/** Whether a problem file's `channels` point to other files. */
export const namesFiles = (channels: unknown): boolean =>
  isRecord(channels) &&
  [channels, ...LINKS.map((link) => channels[link])].some((one) => isRecord(one) && 'file' in one);

export function openChannelFiles(value: unknown, readFile?: (name: string) => Uint8Array): ChannelSource {
  const given = readObject(value, 'channels', ['file', 'trial', ...LINKS]);
  const opened = new Map<string, OpenFile>();
  const open = (name: string, field: string): OpenFile => {
    const namingFile = <T>(work: () => T): T =>
      rewording(work, (path, detail) => (path === '' ? [field, `"${name}": ${detail}`] : [path, detail]));
    const file = opened.get(name) ?? {
      arrays: namingFile(() => openArrays(loadBytes(name, readFile))),
      namingFile,
    };
    opened.set(name, file);
    return file;
  };
  const sharedName =
    given.file === undefined || isBlank(given.file) ? undefined : readText(given.file, 'channels.file');
  const shared = sharedName === undefined ? undefined : open(sharedName, 'channels.file');
  const links = [...layoutsOf(given, shared?.arrays)].map(([link, layout]): LocatedLink => {
    const path = `channels.${link}`;
    const file = layout.file === undefined ? shared : open(layout.file, `${path}.file`);
    if (!file)
      throw wrongValue(undefined, `${path}.file`, 'the file that holds this link, or channels.file for all');
    const variable = variableOf(file.arrays, link, layout, layout.file !== undefined);
    return {
      link,
      file,
      ...file.namingFile(() => locateArray(file.arrays, variable, LINK_AXES[link], layout, path)),
    };
  });
  checkShapes(links);
  const trials = countTrials(links);
  return {
    trials,
    channels(trial) {
      const index = readTrial(trial ?? (isBlank(given.trial) ? undefined : given.trial), trials);
      return Object.fromEntries(
        links.map(({ link, file, read }) => [link, file.namingFile(() => read(index))]),
      );
    },
  };
}

/** The links that are meant: those with a layout, and those that the shared file has under the library's own names. */
function layoutsOf(given: Partial<Record<Link, unknown>>, shared?: ArrayFile): Map<Link, LinkLayout> {
  const layouts = new Map<Link, LinkLayout>();
  for (const link of LINKS) {
    if (given[link] === undefined || isBlank(given[link])) continue;
    layouts.set(
      link,
      readLayout(given[link], `channels.${link}`, [...LINK_AXES[link], TRIAL_AXIS], {
        file: optional(readText),
      }),
    );
  }
  const claimed = [...layouts.values()].map(({ variable }) => variable);
  // A near miss such as "Direct" counts, so that it is reported and the link is not silently left out.
  const unclaimed = (shared?.arrays ?? [])
    .filter(({ name }) => !claimed.includes(name))
    .map(({ name }) => name.toLowerCase().replace(/_/g, ''));
  const meant = LINKS.filter((link) =>
    given[link] === undefined ? unclaimed.includes(link.toLowerCase()) : layouts.has(link),
  );
  if (meant.length > 0) return new Map(meant.map((link) => [link, layouts.get(link) ?? {}]));
  if (!shared) throw wrongValue(undefined, 'channels.file', 'the name of a MAT or NPZ file');
  const wanted = LINKS.map((link) => `${link} ${formatShape(LINK_AXES[link])}`).join(', ');
  const mend = 'say which variable is which, as in "bsToIrs": { "variable": "G", "axes": ["M", "N"] }';
  throw mismatch(shared, 'missing-field', 'channels', `no link was found (wanted: ${wanted}); ${mend}`);
}

function checkShapes(links: readonly LocatedLink[]): void {
  try {
    dimensionsOfShapes(Object.fromEntries(links.map(({ link, shape }) => [link, shape])));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { file } = links.find(({ link }) => error.path === `channels.${link}`) ?? links[0];
    const mend = error.code === 'missing-field' ? '' : ', or give the stored order in "axes"';
    throw mismatch(file.arrays, error.code, error.path, detailOf(error) + mend);
  }
}

function countTrials(links: readonly LocatedLink[]): number | undefined {
  const [first, ...others] = links.filter(({ trials }) => trials !== undefined);
  for (const { link, trials, file } of others) {
    if (trials === first.trials) continue;
    const detail = `has ${trials} trials, but channels.${first.link} has ${first.trials}; check their "axes"`;
    throw mismatch(file.arrays, 'shape-mismatch', `channels.${link}`, detail);
  }
  return first?.trials;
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
