import { InputError } from '../input/error.js';
import { describe, isList, isRecord, readNumber, wholeNumber, wrongValue } from '../input/fields.js';
import { decodeText } from '../input/text.js';
import { checkJsonSize, tooMuchJson } from './json-size.js';
import { checkSyntax, lineAndColumn } from './json-syntax.js';
import { checkFileSize, FILE_LIMITS } from './limits.js';

/** The version of every format that this release reads and writes. */
const VERSION = 1;
const QUOTED = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const NAN_MARK = '\u0000NaN';

type DocumentKind =
  'problem' | 'channels' | 'solution' | 'solutions' | 'evaluation' | 'evaluations' | 'study' | 'journal';

/** JSON as people's tools write it. NaN and Infinity get through, so that a field reader can say where they are. */
export function parseJson(source: string | Uint8Array): unknown {
  if (ArrayBuffer.isView(source)) checkFileSize(source.length, FILE_LIMITS.jsonBytes, 'the JSON file');
  const text = decodeText(source);
  if (text.trim() === '') throw new InputError('malformed-file', '', 'the file is empty');
  checkJsonSize(text);
  try {
    return parseText(text);
  } catch (cause) {
    // A pattern ran out of stack on millions of escapes, or the text outgrew a string when NaN was rewritten.
    throw cause instanceof RangeError ? tooMuchJson('holds a text that is too long to read', cause) : cause;
  }
}

function parseText(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    checkSyntax(text);
    value = parseNonFinite(text);
  }
  checkRepeatedKeys(text);
  return value;
}

function parseNonFinite(text: string): unknown {
  const standIns: Record<string, string> = { NaN: JSON.stringify(NAN_MARK), Infinity: '1e999' };
  const strict = text.replace(new RegExp(`${QUOTED}|NaN|Infinity`, 'g'), (token) => standIns[token] ?? token);
  const root = { value: JSON.parse(strict) as unknown };
  // A reviver would recurse, and overflow the stack on deep nesting.
  const pending: Record<string, unknown>[] = [root];
  for (let holder = pending.pop(); holder; holder = pending.pop()) {
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
      const item = holder[key];
      if (item === NAN_MARK) holder[key] = NaN;
      else if (typeof item === 'object' && item !== null) pending.push(item as Record<string, unknown>);
    }
  }
  return root.value;
}

/** `JSON.parse` would silently keep the last of two fields with one name. */
function checkRepeatedKeys(text: string): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: key, 2: colon, index } of text.matchAll(
    new RegExp(`(${QUOTED})(\\s*:)?|[{}]`, 'g'),
  )) {
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (colon && open[open.length - 1].has(key)) {
      const detail = `the field ${key} is given a second time at ${lineAndColumn(text, index)}; keep one`;
      throw new InputError('malformed-file', '', detail);
    } else if (colon) open[open.length - 1].add(key);
  }
}

/** A file's own fields. The format and version are checked first, since a newer version may have new fields. */
export function readDocument(value: unknown, kind: DocumentKind): Record<string, unknown> {
  const wanted = `"irs-urllc/${kind}"`;
  if (!isRecord(value)) throw wrongValue(value, '', `a JSON object with "format": ${wanted}`);
  const { format, version, ...fields } = value;
  if (format !== `irs-urllc/${kind}`) throw wrongValue(format, 'format', wanted);
  if (version === undefined) throw wrongValue(version, 'version', `${VERSION}`);
  if (readNumber(version, 'version', wholeNumber(1)) > VERSION) {
    const detail = `is ${describe(version)}, which is newer than the version ${VERSION} that this release reads`;
    throw new InputError('unsupported', 'version', `${detail}; upgrade irs-urllc`);
  }
  return fields;
}

export function documentHeader(kind: DocumentKind): { format: string; version: number } {
  return { format: `irs-urllc/${kind}`, version: VERSION };
}

/** Python's `None` and MATLAB's `[]` both mean "not given". */
export function isBlank(value: unknown): boolean {
  return value === null || (Array.isArray(value) && value.length === 0);
}

export function withoutBlanks(
  fields: Record<string, unknown>,
  optionalKeys: readonly string[],
): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(fields).filter(([key, value]) => !(optionalKeys.includes(key) && isBlank(value))),
  );
}

/** A file's text: indented, with each array of numbers and each small record on one line. */
export function formatDocument(kind: DocumentKind, fields: object): string {
  try {
    return `${formatValue({ ...documentHeader(kind), ...fields }, '')}\n`;
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    const detail = `the ${kind} is too large for JSON; keep its arrays in a .npz or .mat file`;
    throw new InputError('too-large', '', detail, { cause });
  }
}

function formatValue(value: unknown, indent: string): string {
  // JSON has no word for infinity, but every reader takes this number for it.
  if (value === Infinity) return '1e999';
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (isList(value) && typeof value[0] !== 'object') return JSON.stringify(Array.from(value));
  const inner = `${indent}  `;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const items = entries.map(
    ([key, item]) => `${isList(value) ? '' : `${JSON.stringify(key)}: `}${formatValue(item, inner)}`,
  );
  if (entries.length === 0) return '{}';
  if (indent !== '' && entries.every(([, item]) => typeof item !== 'object'))
    return `{ ${items.join(', ')} }`;
  const [open, close] = isList(value) ? '[]' : '{}';
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}
