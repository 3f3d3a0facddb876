import { InputError } from '../input/error.js';
import { readObject } from '../input/fields.js';
import { checkDimensions } from './limits.js';
import { readTensor, tensorShape } from './read-tensor.js';
import { formatShape } from './tensor.js';
import type { Channels, Dimensions } from './types.js';

export type Link = keyof Channels;

export const LINK_AXES: Readonly<Record<Link, readonly string[]>> = {
  direct: ['Q', 'K', 'L', 'N'],
  bsToIrs: ['Q', 'L', 'M', 'N'],
  irsToUser: ['K', 'L', 'M'],
};
export const LINKS = Object.keys(LINK_AXES) as Link[];

/** The sizes that the links' shapes agree on, if they are within the limits. */
export function dimensionsOfShapes(shapes: Partial<Record<Link, readonly number[]>>): Dimensions {
  if (!shapes.bsToIrs !== !shapes.irsToUser) {
    const [absent, present] = shapes.bsToIrs ? ['irsToUser', 'bsToIrs'] : ['bsToIrs', 'irsToUser'];
    const detail = `is missing; a surface needs it as well as channels.${present}, so give both or neither`;
    throw new InputError('missing-field', `channels.${absent}`, detail);
  }
  if (!shapes.direct && !shapes.bsToIrs) {
    throw new InputError(
      'missing-field',
      'channels',
      'is empty; give direct, or bsToIrs and irsToUser, or all three',
    );
  }
  const summary = (link: Link): string =>
    `${formatShape(LINK_AXES[link])} = ${formatShape(shapes[link] ?? [])}`;
  const lengths: Record<string, number> = {};
  const sources: Record<string, Link> = {};
  for (const link of LINKS) {
    shapes[link]?.forEach((length, position) => {
      const axis = LINK_AXES[link][position];
      const source = (sources[axis] ??= link);
      if ((lengths[axis] ??= length) === length) return;
      const detail = `has shape ${summary(link)}, but channels.${source} has ${summary(source)}`;
      throw new InputError('shape-mismatch', `channels.${link}`, `${detail}; make them agree on ${axis}`);
    });
  }
  const { Q, K, L, N, M = 0 } = lengths;
  const dimensions = Object.freeze({ stations: Q, users: K, subcarriers: L, antennas: N, elements: M });
  checkDimensions(dimensions, 'channels');
  return dimensions;
}

/** Copies that this module made, which a new problem may share instead of copying again. */
const checkedTensors = new WeakSet<object>();

export function readChannels(value: unknown): { channels: Channels; dimensions: Dimensions } {
  const given = readObject(value, 'channels', LINKS);
  const present = LINKS.filter((link) => given[link] !== undefined);
  const byLink = <T>(read: (value: unknown, path: string, axes: readonly string[]) => T): Record<string, T> =>
    Object.fromEntries(present.map((link) => [link, read(given[link], `channels.${link}`, LINK_AXES[link])]));
  const dimensions = dimensionsOfShapes(byLink(tensorShape));
  const channels = byLink((input, path, axes) => {
    const tensor = checkedTensors.has(input as object) ? (input as object) : readTensor(input, path, axes);
    checkedTensors.add(tensor);
    return tensor;
  });
  return { channels: Object.freeze(channels), dimensions };
}
