import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { allocating } from '../../input/memory.js';
import { looksLikeArrays, SIGNATURE_BYTES } from '../../io/arrays/open.js';
import { checkFileSize, FILE_LIMITS } from '../../io/limits.js';
import { onDisk } from './disk.js';

/** What a file should hold, which sets its limit. `either` is told by the first bytes. */
export type FileKind = 'json' | 'arrays' | 'either';

const BLOCK_BYTES = 2 ** 20;

/** `length` bytes, or fewer at the end: those of `start`, and then the file's next. */
function readBlock(file: number, length: number, start: Uint8Array = new Uint8Array()): Uint8Array {
  const block = Buffer.allocUnsafeSlow(length);
  block.set(start);
  let filled = start.length;
  while (filled < length) {
    const count = readSync(file, block, filled, length - filled, null);
    if (count === 0) break;
    filled += count;
  }
  return block.subarray(0, filled);
}

function readOpen(file: number, kind: FileKind): Uint8Array {
  const head = readBlock(file, SIGNATURE_BYTES);
  const isJson = kind === 'json' || (kind === 'either' && !looksLikeArrays(head));
  const [limit, what] = isJson
    ? [FILE_LIMITS.jsonBytes, 'the JSON file']
    : [FILE_LIMITS.arrayBytes, 'the file'];
  const { size } = fstatSync(file);
  checkFileSize(size, limit, what);
  if (head.length < SIGNATURE_BYTES) return head;
  // A file comes in one block. A pipe has no size, so it is counted as it comes.
  const first = readBlock(file, Math.max(size, BLOCK_BYTES), head);
  const blocks = [first];
  for (let total = first.length; ;) {
    const block = readBlock(file, BLOCK_BYTES);
    if (block.length === 0) return blocks.length === 1 ? first : Buffer.concat(blocks);
    blocks.push(block);
    total += block.length;
    checkFileSize(total, limit, `${what}, as far as it was read,`);
  }
}

/** A file's bytes, or standard input's for 0. One past its limit is refused unread. Faults have an empty path. */
export function readWithinLimit(path: string | 0, kind: FileKind): Uint8Array {
  return onDisk('', 'read', () => {
    const file = path === 0 ? path : openSync(path, 'r');
    try {
      return allocating(() => readOpen(file, kind));
    } finally {
      if (path !== 0) closeSync(file);
    }
  });
}
