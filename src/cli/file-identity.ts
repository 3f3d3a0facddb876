// One file can have many names: by links, and by letter case on macOS and Windows.
import { randomBytes } from 'node:crypto';
import {
  type BigIntStats,
  existsSync,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

export const statOf = (path: string): BigIntStats | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false });

/** Some network drives give every file the inode 0. */
const inodeOf = ({ dev, ino }: BigIntStats): string | undefined => (ino === 0n ? undefined : `${dev}:${ino}`);

/** Where writing to a path puts the file: through any link, even to a file that is not there yet. */
export function targetOf(path: string): string {
  if (statOf(path)) return realpathSync.native(path);
  if (!lstatSync(path, { throwIfNoEntry: false })) return path;
  return targetOf(resolve(realpathSync.native(dirname(path)), readlinkSync(path)));
}

/** Equal for all names of a file or folder that exists. */
export function identityOf(path: string): string {
  return inodeOf(statSync(path, { bigint: true })) ?? realpathSync.native(path);
}

/** Of the file that a standard stream was redirected to, if any. */
export function identityOfStream(stream: 0 | 1): string | undefined {
  const stats = fstatSync(stream, { bigint: true });
  return stats.isFile() ? inodeOf(stats) : undefined;
}

/** Whether two paths with no file yet would name the same one. Only the file system knows, so it is tried. */
export function wouldCoincide(first: string, second: string): boolean {
  const folder = dirname(first);
  const names = [first, second].map((path) => basename(path));
  const [a, b] = names.map((name) => name.normalize().toLowerCase());
  if (a !== b || identityOf(folder) !== identityOf(dirname(second))) return false;
  const prefix = `.${randomBytes(3).toString('hex')}`;
  const [probe, twin] = names.map((name) => join(folder, prefix + name));
  writeFileSync(probe, '', { flag: 'wx' });
  try {
    return existsSync(twin);
  } finally {
    rmSync(probe);
  }
}
