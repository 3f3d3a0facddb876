import { InputError } from '../input/error.js';
import { readObject } from '../input/fields.js';
import { checkDynamicRange } from './dynamic-range.js';
import { type Link, LINK_AXES, LINKS } from './read-channels.js';
import { checkShape, readTensor } from './read-tensor.js';
import { type ComplexTensor, sameShape } from './tensor.js';
import type { Problem } from './types.js';

/** Whether a value can stand for a tensor like `model` without being copied, if its entries are finite. */
function isReady(value: unknown, model: ComplexTensor): value is ComplexTensor {
  const { shape, re, im } = (value ?? {}) as Partial<ComplexTensor>;
  if (!(re instanceof Float64Array && im instanceof Float64Array && Array.isArray(shape))) return false;
  return re.length === model.re.length && im.length === re.length && sameShape(shape, model.shape);
}

function readLink(value: unknown, link: Link, model: ComplexTensor | undefined): ComplexTensor | undefined {
  const path = `channels.${link}`;
  if (!model && value === undefined) return undefined;
  if (!model)
    throw new InputError(
      'shape-mismatch',
      path,
      "is not in the tracker's problem; leave it out, or create a new tracker",
    );
  if (isReady(value, model)) return value;
  checkShape(value, path, Object.fromEntries(LINK_AXES[link].map((axis, i) => [axis, model.shape[i]])));
  return readTensor(value, path, LINK_AXES[link]);
}

/** The problem on another frame's channels, which have the same links and sizes. It may share the caller's arrays. */
export function readFrame(problem: Problem, value: unknown): Problem {
  const given = readObject(value, 'channels', LINKS);
  const channels: Partial<Record<Link, ComplexTensor>> = {};
  for (const link of LINKS) {
    const tensor = readLink(given[link], link, problem.channels[link]);
    if (tensor) channels[link] = tensor;
  }
  const frame = Object.freeze({ ...problem, channels: Object.freeze(channels) }) as Problem;
  try {
    checkDynamicRange(frame);
  } catch (error) {
    // An entry that is not finite fails that check too, and a copy names it.
    for (const link of LINKS)
      if (channels[link]) readTensor(channels[link], `channels.${link}`, LINK_AXES[link]);
    throw error;
  }
  return frame;
}
