// A short text can stand for a large value: `{},` takes some 60 bytes once parsed. V8 ends the process when an array
// or its heap grows too large, so the text is measured before it is parsed.
import { InputError } from '../input/error.js';
import { FILE_LIMITS } from './limits.js';

/** About what V8 takes for each part of a value. */
const BYTES = {
  slot: 8,
  /** A number is an object of its own, unless its array holds only numbers. */
  boxedNumber: 16,
  /** A text, or a field's name. */
  string: 32,
  container: 64,
  /** NaN and Infinity are rewritten before the text is parsed. */
  nonFinite: 256,
};

const [QUOTE, BACKSLASH, COLON, NINE] = [0x22, 0x5c, 0x3a, 0x39];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
/** The letters that tell the words apart: of true, false, null, NaN and Infinity. */
const [LOWER_T, LOWER_F, LOWER_U, UPPER_N, UPPER_I] = [0x74, 0x66, 0x75, 0x4e, 0x49];

/** A quote, or any character after the digits but an exponent's. */
const PAST_NUMBERS = /[":-DF-df-\uffff]/;
/** How many characters may pass before the limits are checked. */
const STRETCH = 2 ** 16;

/** An array or object that is still open. */
interface Container {
  readonly isArray: boolean;
  entries: number;
  onlyNumbers: boolean;
}

export function tooMuchJson(what: string, cause?: unknown): InputError {
  const mend = 'keep large arrays in a .mat or .npz file';
  return new InputError('too-large', '', `the JSON ${what}; ${mend}`, { cause });
}

function checkCount(count: number, limit: number, what: string): void {
  if (count > limit) throw tooMuchJson(`is past the limit of ${limit} ${what}`);
}

/** The offset of the quote that ends a string, or the text's length without one. */
function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text.charCodeAt(at) !== QUOTE) at += text.charCodeAt(at) === BACKSLASH ? 2 : 1;
  return at;
}

/** The parts of a text so far. It throws as soon as they are past a limit. */
class Tally {
  private readonly outer: Container[] = [];
  private open: Container = { isArray: true, entries: 1, onlyNumbers: true };
  private readonly names = new Set<string>();
  private containers = 0;
  private bytes = 0;

  private addEntries(count: number): void {
    const { open } = this;
    open.entries += count;
    if (open.isArray) checkCount(open.entries, FILE_LIMITS.jsonArrayEntries, 'entries in one array');
    else checkCount(open.entries, FILE_LIMITS.jsonFields, 'fields in one object');
    this.take(count * (BYTES.slot + (open.onlyNumbers ? 0 : BYTES.boxedNumber)));
  }

  /** Counts the commas in a stretch of digits and the like, which is most of a large file, and gives its end. */
  skipNumbers(text: string, start: number): number {
    const stretch = text.slice(start, start + STRETCH);
    const stop = stretch.search(PAST_NUMBERS);
    const numbers = stop < 0 ? stretch : stretch.slice(0, stop);
    let commas = 0;
    for (let at = numbers.indexOf(','); at >= 0; at = numbers.indexOf(',', at + 1)) commas++;
    if (commas > 0) this.addEntries(commas);
    return start + numbers.length;
  }

  otherThanNumber(bytes: number): void {
    const { open } = this;
    this.take(bytes + (open.onlyNumbers ? open.entries * BYTES.boxedNumber : 0));
    open.onlyNumbers = false;
  }

  fieldName(name: string): void {
    checkCount(this.names.add(name).size, FILE_LIMITS.jsonFields, 'different field names');
  }

  enter(isArray: boolean): void {
    this.otherThanNumber(BYTES.container);
    checkCount(++this.containers, FILE_LIMITS.jsonContainers, 'arrays and objects');
    checkCount(this.outer.push(this.open), FILE_LIMITS.jsonDepth, 'levels of nesting');
    this.open = { isArray, entries: 1, onlyNumbers: true };
  }

  leave(): void {
    this.open = this.outer.pop() ?? this.open;
  }

  private take(bytes: number): void {
    checkCount((this.bytes += bytes), FILE_LIMITS.jsonParsedBytes, 'bytes of memory once parsed');
  }
}

/** Refuses text whose value would be past {@link FILE_LIMITS}. It leaves faults of syntax to the parser. */
export function checkJsonSize(text: string): void {
  const tally = new Tally();
  let [stringStart, stringEnd] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= NINE && code !== QUOTE) at = tally.skipNumbers(text, at) - 1;
    else if (code === OPEN_ARRAY || code === OPEN_OBJECT) tally.enter(code === OPEN_ARRAY);
    else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) tally.leave();
    else if (code === COLON) tally.fieldName(text.slice(stringStart, stringEnd));
    else if (code === LOWER_T || code === LOWER_F || code === LOWER_U) tally.otherThanNumber(0);
    else if (code === UPPER_N || code === UPPER_I) tally.otherThanNumber(BYTES.nonFinite);
    else if (code === QUOTE) {
      stringStart = at;
      at = stringEnd = endOfString(text, at);
      tally.otherThanNumber(BYTES.string);
    }
  }
}
