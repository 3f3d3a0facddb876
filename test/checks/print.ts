// PDF and PNG charts from the built command, read by tools that are not ours.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { ROOT, Workplace } from '../cli/command.js';

const place = new Workplace();
try {
  place.command(`sweep ${ROOT}examples/study.json --trials 3 --out results`);
  for (const kind of ['mean', 'cdf', 'outage']) {
    for (const ending of ['pdf', 'png'])
      place.command(`chart results --kind ${kind} --style print --x-label Δ≤10⁻⁶ --out ${kind}.${ending}`);
    assert.match(place.execute('pdfinfo', [`${kind}.pdf`]), /Page size: +252 x/);
    assert.match(place.execute('pdftotext', [`${kind}.pdf`, '-']), /Δ≤10⁻⁶/);
    const fonts = place
      .execute('pdffonts', [`${kind}.pdf`])
      .trim()
      .split('\n')
      .slice(2);
    assert.ok(
      fonts.length > 0 && fonts.every((line) => /TrueType +\S+ +yes/.test(line)),
      'every font is embedded',
    );
    const png = readFileSync(place.path(`${kind}.png`));
    assert.deepEqual([png.toString('latin1', 1, 4), png.readUInt32BE(16)], ['PNG', 3.5 * 600]);
  }
} finally {
  place.remove();
}
