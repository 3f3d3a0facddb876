import { InputError } from '../../input/error.js';
import { checkFileSize, FILE_LIMITS } from '../limits.js';
import { MAT } from './mat-codes.js';
import { readMat } from './read-mat.js';
import { readMat73 } from './read-mat73.js';
import { NPY_MAGIC, readNpy, readNpz, startsWith } from './read-npz.js';
import { readZip } from './read-zip.js';
import { type ArrayFile, damaged, viewOf } from './stored-array.js';

const SAVE_IN_OCTAVE = "load it in Octave and run save('-v7', 'file.mat')";
const SAVE_IN_NUMPY = "save the arrays by name with numpy.savez('file.npz', name=array)";

const PYTORCH = [
  'a PyTorch file, which is a pickle and is never evaluated',
  "convert it with numpy.savez('file.npz', **{name: x.numpy(force=True) for name, x in torch.load('file.pt').items()}), " +
    "or for one tensor with numpy.save('file.npy', torch.load('file.pt').numpy(force=True))",
] as const;

/** Files that people mean as MAT or NPZ, by their first bytes. */
const LOOKALIKES: readonly (readonly [magic: string, what: string, mend: string])[] = [
  ['# Created by Octave', "in Octave's text format", SAVE_IN_OCTAVE],
  ['# name: ', "in Octave's text format", SAVE_IN_OCTAVE],
  ['Octave-1-', "in Octave's binary format", SAVE_IN_OCTAVE],
  ['\x89HDF', 'an HDF5 file', `${SAVE_IN_OCTAVE}, or ${SAVE_IN_NUMPY}`],
  ['\x1f\x8b', 'compressed with gzip', `unpack it, or ${SAVE_IN_OCTAVE}`],
  ['\x80\x02\x8a\x0a\x6c\xfc\x9c\x46\xf9\x20\x6a\xa8\x50\x19', ...PYTORCH],
  ['\x80', 'a Python pickle, which is never evaluated', SAVE_IN_NUMPY],
  ['version https://git-lfs', 'a Git LFS pointer', 'fetch the data with git lfs pull'],
];

function otherFormat(what: string, mend: string): InputError {
  return new InputError('unsupported', '', `the file is ${what}; ${mend}`);
}

/** How many of a file's first bytes tell its format. */
export const SIGNATURE_BYTES = MAT.headerBytes;

/** The byte order that a MAT file's header gives, or `undefined` if there is no such header. */
function isLittleEndian(bytes: Uint8Array): boolean | undefined {
  if (bytes.length < MAT.headerBytes) return undefined;
  return [true, false].find((little) => viewOf(bytes).getUint16(126, little) === MAT.endianMark);
}

/** Whether a file that starts so is for {@link tryOpenArrays} to open or refuse, and so is not JSON. */
export function looksLikeArrays(start: Uint8Array): boolean {
  const magics = ['PK', 'MATLAB', NPY_MAGIC, ...LOOKALIKES.map(([magic]) => magic)];
  return magics.some((magic) => startsWith(start, magic)) || isLittleEndian(start) !== undefined;
}

/** Lists a MAT, NPZ or NPY file, which is told by its content. Anything else gives `undefined`, or a mend if one is known. */
export function tryOpenArrays(bytes: Uint8Array): ArrayFile | undefined {
  checkFileSize(bytes.length, FILE_LIMITS.arrayBytes, 'the file');
  for (const [magic, what, mend] of LOOKALIKES) {
    if (startsWith(bytes, magic)) throw otherFormat(what, mend);
  }
  if (startsWith(bytes, NPY_MAGIC)) return { format: 'npz', arrays: [readNpy(bytes)] };
  if (startsWith(bytes, 'PK')) {
    const members = readZip(bytes);
    if (members.some(({ name }) => /(^|\/)data\.pkl$/.test(name))) throw otherFormat(...PYTORCH);
    return { format: 'npz', arrays: readNpz(members) };
  }
  const little = isLittleEndian(bytes);
  if (little !== undefined) {
    const version = viewOf(bytes).getUint16(124, little);
    if (version === MAT.level5Version) return { format: 'mat', arrays: readMat(bytes, little) };
    if (version === MAT.hdf5Version) return { format: 'mat', arrays: readMat73(bytes) };
  }
  if (startsWith(bytes, 'MATLAB')) throw damaged('its header is incomplete');
  return undefined;
}

export function openArrays(bytes: Uint8Array): ArrayFile {
  const file = tryOpenArrays(bytes);
  if (file) return file;
  const what = bytes.length === 0 ? 'empty' : 'neither a MAT file nor an NPZ or NPY file';
  const mend = "write it with save('file.mat', '-v7') or numpy.savez (-v4 and -ascii are not read)";
  throw new InputError('malformed-file', '', `the file is ${what}; ${mend}`);
}
