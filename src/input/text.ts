import { InputError } from './error.js';

/** Text from a string or a file's bytes: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(source: string | Uint8Array): string {
  if (typeof source === 'string') return source.replace(/^\uFEFF/, '');
  if (!ArrayBuffer.isView(source)) {
    throw new InputError('invalid-value', '', "pass the file's text, or its bytes as a Uint8Array");
  }
  const encoding = detectEncoding(source);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(source);
  } catch (cause) {
    const detail = `the file is not valid ${encoding.toUpperCase()} text; save it as UTF-8`;
    throw new InputError('malformed-file', '', detail, { cause });
  }
}

// Our formats open with an ASCII character, so a zero byte there gives UTF-16 away.
function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}
