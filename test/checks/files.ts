// Exchanges files with the real SciPy, NumPy and Octave, in both directions, through the built command.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openArrays } from '../../src/io/arrays/open.js';
import { enableMat73, parseProblem, serializeProblem } from '../../src/io/index.js';
import { locateArray } from '../../src/io/variable-layout.js';
import { dataPath } from '../bench/report.js';
import { ROOT, Workplace } from '../cli/command.js';
import { CHANNEL_FILES, FIXTURES, LAYOUTS, problemText } from '../io/fixtures.js';
import { PYTHON } from '../support/cases.js';
import { skippedForLackOfData } from '../support/skips.js';

await enableMat73();
const place = new Workplace();
const python = (...args: string[]) => place.execute(PYTHON, ['-B', ...args]);
const octave = (...args: string[]) =>
  place.execute('octave-cli', ['--norc', '--no-history', '--quiet', ...args]);

function freshFilesGiveTheSameAnswer(): void {
  python(join(FIXTURES, 'make.py'), place.folder);
  const answers = new Map<string, string>();
  const layouts = LAYOUTS.map((channels) => ({ same: 'wide.problem.json', channels }));
  for (const { same, channels } of [...CHANNEL_FILES, ...layouts]) {
    if (!answers.has(same)) answers.set(same, place.command(`solve ${same} --out -`));
    writeFileSync(place.path('pointer.json'), problemText({ channels }));
    assert.equal(place.command('solve pointer.json --out -'), answers.get(same), JSON.stringify(channels));
  }
}

function theyReadOurFiles(): void {
  const sizes = '--stations 2 --users 3 --subcarriers 4 --antennas 5 --elements 24 --min-bits 50';
  place.command(`scenario ${sizes} --out drawn.json`);
  for (const format of ['mat', 'npz'])
    place.command(`scenario ${sizes} --out other.json --channels drawn.${format}`);
  for (const format of ['json', 'mat', 'npz']) place.command(`solve drawn.json --out solution.${format}`);
  if (!skippedForLackOfData('the reference checker')) {
    python(dataPath('reference/check.py'), 'drawn.json', 'solution.json');
  }
  python(
    '-c',
    `
import json, numpy as np, scipy.io
tensor = lambda t: (np.array(t["re"]) + 1j * np.array(t["im"])).reshape(t["shape"])
solution, links = json.load(open("solution.json")), json.load(open("drawn.json"))["channels"]
for load, suffix in [(scipy.io.loadmat, "mat"), (np.load, "npz")]:
    read = load("solution." + suffix)
    assert np.array_equal(read["beamformers"], tensor(solution["beamformers"]))
    for field in ["phases", "userBits", "objectiveBits", "seed", "status", "method", "format", "version"]:
        assert np.array_equal(np.ravel(read[field]), np.ravel(solution[field])), field
    assert list(np.ravel(read["historyObjectiveBits"])) == [step["objectiveBits"] for step in solution["history"]]
    assert json.loads(read["violations"].item()) == []
    for link in links:
        assert np.array_equal(load("drawn." + suffix)[link], tensor(links[link])), link
`,
  );
  octave(
    '--eval',
    `
read = load('solution.mat'); solution = jsondecode(fileread('solution.json')); w = solution.beamformers;
assert(read.beamformers, permute(reshape(complex(w.re, w.im), flip(w.shape')), 4:-1:1), 1e-12);
assert(read.phases, solution.phases, 1e-12); assert(read.userBits, solution.userBits, 1e-9);
assert(read.status, 'feasible'); assert(size(load('drawn.mat').bsToIrs), [2 4 24 5]);
`,
  );
}

/** SciPy's package carries files that MATLAB itself wrote, on little- and big-endian machines. */
function filesFromMatlabReadAsInSciPy(): void {
  const folder = join(python('-c', 'import scipy.io.matlab as m; print(m.__path__[0])').trim(), 'tests/data');
  const names = readdirSync(folder).filter((name) =>
    /^test(3dmatrix|complex|double|matrix|minus|multi)_[67]/.test(name),
  );
  assert(names.length >= 20, `too few of SciPy's sample files in ${folder}`);
  const dump = `
import json, sys, scipy.io
arrays = lambda path: {k: x for k, x in scipy.io.loadmat(path).items() if k[0] != "_"}
plain = lambda x: {"shape": x.shape, "re": x.real.ravel().tolist(), "im": x.imag.ravel().tolist()}
print(json.dumps([{k: plain(x) for k, x in arrays(path).items()} for path in sys.argv[1:]]))`;
  const expected = JSON.parse(python('-c', dump, ...names.map((name) => join(folder, name))));
  names.forEach((name, index) => {
    const file = openArrays(readFileSync(join(folder, name)));
    const found = file.arrays.map(({ name: variable, shape }) => {
      const { re, im } = locateArray(
        file,
        variable,
        shape.map((_, axis) => `${axis}`),
        {},
        '',
      ).read(0);
      return [variable, { shape, re: [...re], im: [...im] }];
    });
    assert.deepEqual(Object.fromEntries(found), expected[index], name);
  });
  const hdf5 = openArrays(readFileSync(join(folder, 'testhdf5_7.4_GLNX86.mat')));
  const angles = locateArray(hdf5, 'testdouble', ['n'], {}, '').read(0).re;
  assert.deepEqual(
    [...angles],
    Array.from({ length: 9 }, (_, i) => (i * Math.PI) / 4),
  );
}

function referenceProblemsRoundTrip(): void {
  for (const folder of [dataPath('cases'), dataPath('public/guo')]) {
    for (const name of readdirSync(folder).filter((file) => file.endsWith('.problem.json'))) {
      const text = readFileSync(join(folder, name), 'utf8');
      const normal = (json: string) => JSON.stringify(JSON.parse(json));
      assert.equal(normal(serializeProblem(parseProblem(text))), normal(text), name);
    }
  }
}

function researchersLayoutsSolve(): void {
  if (skippedForLackOfData("the samples of researchers' files")) return;
  python(dataPath('faults/files/make.py'));
  for (const name of ['plain', 'struct', 'cell', 'cell-per-user', 'per-link', 'v73'])
    assert.equal(
      place.command(`solve ${name}.json --out -`),
      place.command('solve plain.json --out -'),
      name,
    );
  place.command('solve sionna.json');
  place.command('solve plain.json --fixed-phases phases-only.mat');
  assert.match(place.run('solve torch.json').stderr, /PyTorch/);
}

function examplesRun(): void {
  octave('--eval', `randn('state', 1); source('${join(ROOT, 'examples/channels_from_matlab.m')}')`);
  python(join(ROOT, 'examples/channels-from-numpy.py'));
  place.command('solve problem.json --out solution.npz');
  place.command('sweep study.json --out results');
  assert(existsSync(place.path('results/chart.svg')));
}

try {
  for (const check of [
    freshFilesGiveTheSameAnswer,
    theyReadOurFiles,
    filesFromMatlabReadAsInSciPy,
    referenceProblemsRoundTrip,
    researchersLayoutsSolve,
    examplesRun,
  ]) {
    if (check === referenceProblemsRoundTrip && skippedForLackOfData('the reference problems')) continue;
    check();
    console.log(`ok ${check.name}`);
  }
} finally {
  place.remove();
}
