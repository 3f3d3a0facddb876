import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { paperScenario, scenarioProbe } from '../../src/channel/scenario.js';
import { parseProblem, parseSolution, serializeProblem, serializeSolution } from '../../src/io/index.js';
import { checkSyntax } from '../../src/io/json-syntax.js';
import { problemBuilder } from '../../src/problem/builder.js';
import * as constraints from '../../src/problem/constraints/factories.js';
import { solveIrsUrllc } from '../../src/solve/solve.js';
import { refusal } from '../support/problems.js';
import { fixture, problemText } from './fixtures.js';

const options = { subcarriers: 2, antennas: 2, elements: 3 };
const clean = parseProblem(fixture('wide.problem.json'));
const text = serializeProblem(clean);

describe('problem files', () => {
  it('round-trip every number, every built-in constraint and phaseBits', () => {
    const receiver = scenarioProbe([30, 10], options);
    const matrix = { re: [[2, 1], [1, 2]], im: [[0, 1], [-1, 0]] }; // prettier-ignore
    const problem = problemBuilder(paperScenario({ ...options, combining: 'coherent' }))
      .phaseBits(2)
      .constrain(
        constraints.perAntennaPower({ maxPowerW: [[8, 9], [10, 11]], name: 'a "quoted" name ✓' }), // prettier-ignore
        constraints.subcarrierPower({ maxPowerW: 20 }),
        constraints.totalPower({ maxPowerW: 50 }),
        constraints.interferenceCap({ receiver, maxPowerW: 1e-12, subcarriers: [1] }),
        constraints.harvestedPower({ receiver, minPowerW: 1e-18 }),
        constraints.sinrFloor({ user: 1, minSinr: 0.5 }),
        constraints.mask({ users: [0], subcarriers: [] }),
        constraints.quadraticConstraint({
          terms: [
            { kind: 'transmit', matrix },
            { kind: 'received', at: receiver, weight: -1 },
          ],
          atMostW: 100,
        }),
      )
      .build();
    expect(parseProblem(serializeProblem(problem))).toEqual(problem);
  });

  it.each([{ elements: 0 }, { directLinks: false }])('keep an absent link absent: %o', (change) => {
    const problem = paperScenario({ ...options, ...change });
    expect(parseProblem(serializeProblem(problem))).toEqual(problem);
  });

  it('cannot hold code', () => {
    const custom = constraints.defineConstraint({
      name: 'mine',
      check: () => 1,
      smooth: () => ({ value: 1 }),
    });
    const error = refusal(() => serializeProblem(problemBuilder(clean).constrain(custom).build()));
    expect(error).toMatchObject({ code: 'unsupported', path: 'constraints[0]' });
    expect(error.message).toContain('"mine" is written in code');
  });

  it.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${text}`)],
    ['a byte-order mark in a string', `\uFEFF${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['UTF-16 LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 BE without a mark', Buffer.from(text, 'utf16le').swap16()],
    ["Python's None for what is optional", problemText({ phaseBits: null, constraints: null })],
  ])('read the same with %s', (_, source) => {
    expect(parseProblem(source)).toEqual(clean);
  });

  it('read the bare scalars, bare objects and [] of jsonencode', () => {
    const problem = parseProblem(fixture('octave-jsonencode.problem.json'));
    expect(problem.dimensions).toEqual({ stations: 1, users: 1, subcarriers: 1, antennas: 1, elements: 0 });
    expect([...problem.channels.direct!.re, ...problem.channels.direct!.im]).toEqual([0.5, -0.25]);
    expect(problem.constraints).toEqual([{ type: 'mask', subcarriers: [0] }]);
    expect(problem.phaseBits).toBeUndefined();
  });

  const firstEntry = (word: string) => text.replace(/"im": \[[^,]+/, `"im": [${word}`);
  const users = { minBits: 1, errorProbability: 0.7 };
  const huge = { direct: { shape: [2, 2, 1e9, 4], re: [] } };
  it.each([
    [firstEntry('NaN'), 'invalid-value', 'channels.direct.im[0]', 'is NaN'],
    [firstEntry('-Infinity'), 'invalid-value', 'channels.direct.im[0]', 'is -Infinity'],
    [firstEntry('null'), 'invalid-value', 'channels.direct.im[0]', 'is null'],
    [problemText({ noisePowerW: -90 }), 'invalid-value', 'noisePowerW', 'dBm'],
    [problemText({ users }), 'invalid-value', 'users.errorProbability', '0.5'],
    [problemText({ maxPowerW: [1, 2, 3] }), 'shape-mismatch', 'maxPowerW', '2 stations'],
    [problemText({ noisePower: 1 }), 'unknown-field', 'noisePower', 'did you mean "noisePowerW"'],
    [problemText({ version: 2, newField: 1 }), 'unsupported', 'version', 'upgrade irs-urllc'],
    [problemText({ version: undefined }), 'missing-field', 'version', 'give 1'],
    [problemText({ format: 'irs-urllc/solution' }), 'invalid-value', 'format', 'irs-urllc/problem'],
    [problemText({ channels: { fle: 'a.mat' } }), 'unknown-field', 'channels.fle', 'did you mean "file"'],
    [problemText({ channels: huge }), 'too-large', 'channels', 'limit'],
    [
      text.replace('"version": 1', '"version": 1,\n"version": 1'),
      'malformed-file',
      '',
      'second time at line 4',
    ],
    [text.replace('"version": 1', '"version": 1 // one'), 'malformed-file', '', 'line 3, column 16'],
    [text.slice(0, 900), 'malformed-file', '', 'cut short'],
    ['['.repeat(100_000), 'malformed-file', '', 'cut short'],
    [' \n', 'malformed-file', '', 'empty'],
  ])('refuse fault %#, with its code, path and mend', (source, code, path, words) => {
    const error = refusal(() => parseProblem(source));
    expect(error).toMatchObject({ code, path });
    expect(error.message).toContain(words);
  });

  it('leave the word NaN in a text alone', () => {
    const named = problemText({
      constraints: [{ type: 'totalPower', maxPowerW: 1, name: 'NaN' }],
      phaseBits: 7,
    });
    expect(refusal(() => parseProblem(named.replace('"phaseBits":7', '"phaseBits":NaN'))).path).toBe(
      'phaseBits',
    );
  });
});

it('finds a syntax error exactly where JSON.parse does', () => {
  const passes = (check: (text: string) => unknown, source: string) => {
    try {
      return (check(source), true);
    } catch {
      return false;
    }
  };
  const letters = fc.constantFrom('', ...'{}[],:"\\-.e0 \n');
  fc.assert(
    fc.property(fc.json(), fc.nat(), fc.nat(1), letters, (json, place, removed, inserted) => {
      const at = place % json.length;
      const source = json.slice(0, at) + inserted + json.slice(at + removed);
      expect(passes(checkSyntax, source)).toBe(passes(JSON.parse, source));
    }),
    { numRuns: 2000 },
  );
});

describe('solution files', () => {
  it.each([160, 1e6])('round-trip with a floor of %d bits', (minBits) => {
    const solution = solveIrsUrllc(paperScenario({ ...options, elements: 16, minBits }));
    const normalZeros = (value: unknown) => JSON.parse(JSON.stringify(value));
    expect(normalZeros(parseSolution(serializeSolution(solution)))).toEqual(normalZeros(solution));
  });

  it('are told from problems', () => {
    expect(refusal(() => parseSolution(text)).path).toBe('format');
  });
});
