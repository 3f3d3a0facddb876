import { InputError } from '../input/error.js';

// eslint-disable-next-line no-control-regex -- JSON forbids raw control characters in a string
const STRING = /"[^"\\\u0000-\u001f]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\u0000-\u001f]*)*"/y;
const SCALAR = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|NaN|-?Infinity)(?![\w.])/y;
const SPACE = /[ \t\r\n]*/y;

const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^("[^"\n]*|-|[\d.]+[eE]?[+-]?)?$/, 'the file ends too soon; it may have been cut short'],
  [/^[}\]]/, 'check for a comma with nothing after it, or a bracket that does not match'],
  [/^(\/[/*]|[#%])/, 'JSON has no comments'],
  [/^['‘’“”]/, 'JSON needs straight double quotes'],
  [/^"[^"\n]*\\/, 'write / or \\\\ for each \\ in a text'],
  [/^[+-]?[.\d]/, 'write numbers like 0.5, -2 or 1e-6'],
];

export function lineAndColumn(text: string, offset: number): string {
  const breaks = /\r\n?|\n/g;
  let [line, lineStart] = [1, 0];
  while (breaks.test(text) && breaks.lastIndex <= offset) [line, lineStart] = [line + 1, breaks.lastIndex];
  return `line ${line}, column ${offset - lineStart + 1}`;
}

/** Throws at the first place where the text is not JSON. Engines word this differently, and often omit the place. */
export function checkSyntax(text: string): void {
  let at = 0;
  const take = (token: RegExp | string): boolean => {
    SPACE.lastIndex = at;
    SPACE.test(text);
    at = SPACE.lastIndex;
    if (typeof token === 'string') return text[at] === token && ++at > 0;
    token.lastIndex = at;
    return token.test(text) && (at = token.lastIndex) > 0;
  };
  const fail = (wanted: string): never => {
    const rest = text.slice(at, at + 200);
    const found = rest === '' ? 'nothing' : JSON.stringify(rest.slice(0, 16));
    const hint = HINTS.find(([pattern]) => pattern.test(rest))?.[1];
    const detail = `not valid JSON at ${lineAndColumn(text, at)}: expected ${wanted}, but found ${found}`;
    throw new InputError('malformed-file', '', hint ? `${detail}; ${hint}` : detail);
  };

  const closers: string[] = [];
  do {
    if (closers.at(-1) === '}') {
      if (!take(STRING)) fail('a field name in double quotes');
      if (!take(':')) fail('a colon');
    }
    const closer = take('{') ? '}' : take('[') ? ']' : undefined;
    if (closer && !take(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && !take(SCALAR) && !take(STRING)) fail('a value');
    while (closers.length > 0 && !take(',')) {
      const expected = closers.pop() as string;
      if (!take(expected)) fail(`a comma or ${expected}`);
    }
  } while (closers.length > 0);
  if (!take(/$/y)) fail('the end of the file');
}
