// Only the ZIP directory is read here: fflate's own reader inflates whole members, unverified, to look at them.
import { InputError } from '../../input/error.js';
import { crc32 } from './checksums.js';
import { inflateStart, inflateWhole } from './inflate.js';
import { bytesAt, damaged, printable, viewOf } from './stored-array.js';

const SIGNATURE = { member: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, end64Locator: 0x07064b50 };
const END_BYTES = 22;
const IN_ZIP64_FIELD = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

export interface ZipMember {
  readonly name: string;
  /** In bytes, once inflated. */
  readonly size: number;
  /** At most the first `length` bytes. */
  start(length: number): Uint8Array;
  whole(): Uint8Array;
}

function recordAt(bytes: Uint8Array, offset: number, length: number): DataView {
  return viewOf(bytesAt(bytes, offset, length, 'its ZIP directory'));
}

function findDirectory(bytes: Uint8Array): { offset: number; count: number } {
  const view = viewOf(bytes);
  // A comment of up to 65,535 bytes may follow the end record.
  for (let at = bytes.length - END_BYTES; at >= Math.max(0, bytes.length - END_BYTES - 0xffff); at--) {
    if (view.getUint32(at, true) !== SIGNATURE.end) continue;
    if (at < 20 || view.getUint32(at - 20, true) !== SIGNATURE.end64Locator) {
      return { offset: view.getUint32(at + 16, true), count: view.getUint16(at + 10, true) };
    }
    const end64 = recordAt(bytes, Number(view.getBigUint64(at - 12, true)), 56);
    return { offset: Number(end64.getBigUint64(48, true)), count: Number(end64.getBigUint64(32, true)) };
  }
  throw damaged('its ZIP directory is missing');
}

/** Replaces each value that overflowed 32 bits with the next one from the ZIP64 extra field. */
function widen(values: number[], extra: Uint8Array): number[] {
  if (!values.includes(IN_ZIP64_FIELD)) return values;
  let at = 0;
  while (recordAt(extra, at, 4).getUint16(0, true) !== 1) at += 4 + viewOf(extra).getUint16(at + 2, true);
  at -= 4;
  return values.map((value) =>
    value === IN_ZIP64_FIELD ? Number(recordAt(extra, (at += 8), 8).getBigUint64(0, true)) : value,
  );
}

export function readZip(bytes: Uint8Array): ZipMember[] {
  const directory = findDirectory(bytes);
  const members: ZipMember[] = [];
  for (let at = directory.offset; members.length < directory.count;) {
    const entry = recordAt(bytes, at, 46);
    if (entry.getUint32(0, true) !== SIGNATURE.entry) throw damaged('its ZIP directory has a bad entry');
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) =>
      entry.getUint16(field, true),
    );
    const tail = bytesAt(bytes, at + 46, nameLength + extraLength, 'its ZIP directory');
    members.push(readMember(bytes, entry, tail.subarray(0, nameLength), tail.subarray(nameLength)));
    at += 46 + tail.length + commentLength;
  }
  return members;
}

function readMember(bytes: Uint8Array, entry: DataView, nameBytes: Uint8Array, extra: Uint8Array): ZipMember {
  const name = new TextDecoder().decode(nameBytes);
  const what = printable(name);
  const fields = [24, 20, 42].map((field) => entry.getUint32(field, true));
  const [size, packedSize, offset] = widen(fields, extra);
  const method = entry.getUint16(10, true);
  if (entry.getUint16(8, true) & 1 || (method !== STORED && method !== DEFLATED)) {
    const detail = `${what} is encrypted, or compressed in a way that NumPy does not write`;
    throw new InputError('unsupported', '', `${detail}; save it with numpy.savez_compressed`);
  }
  const header = viewOf(bytesAt(bytes, offset, 30, what));
  const storedName = bytesAt(bytes, offset + 30, header.getUint16(26, true), what);
  if (header.getUint32(0, true) !== SIGNATURE.member || new TextDecoder().decode(storedName) !== name) {
    throw damaged(`${what} is not where its ZIP directory says`);
  }
  const packed = bytesAt(
    bytes,
    offset + 30 + storedName.length + header.getUint16(28, true),
    packedSize,
    what,
  );
  return {
    name,
    size,
    start: (length) => (method === STORED ? packed.subarray(0, length) : inflateStart(packed, length)),
    whole() {
      const content = method === STORED ? packed : inflateWhole(packed, size, what);
      if (content.length === size && crc32(content) === entry.getUint32(16, true)) return content;
      throw damaged(`${what} fails its checksum`);
    },
  };
}
