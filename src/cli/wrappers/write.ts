import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../input/error.js';
import { statOf } from '../file-identity.js';
import { checkOutputs, writeOutput } from '../outputs.js';
import { note } from '../terminal.js';
import matlab from './irs_urllc.m';
import python from './irs_urllc.py';

/** Text that is not plain ASCII is given by its bytes, since MATLAB and Octave read source in different encodings. */
const matlabText = (text: string): string =>
  /^[ -~]*$/.test(text)
    ? `'${text.replaceAll("'", "''")}'`
    : `native2unicode(uint8([${Buffer.from(text).join(' ')}]), 'UTF-8')`;

const MATLAB = { name: 'irs_urllc.m', template: matlab, literal: matlabText };
const LANGUAGES = {
  matlab: MATLAB,
  octave: MATLAB,
  python: { name: 'irs_urllc.py', template: python, literal: JSON.stringify },
};

/** Writes the function for one language, with the places of this Node and this package in it. */
export function wrapperCommand(language: keyof typeof LANGUAGES, { out = '.' }: { out?: string }): void {
  const { name, template, literal } = LANGUAGES[language];
  if (!statOf(out)?.isDirectory())
    throw new InputError('file-access', '--out', `${out} is not a folder; give the folder that gets ${name}`);
  const places: Record<string, string> = {
    NODE_PATH: process.execPath,
    PROGRAM_PATH: realpathSync(process.argv[1]),
    LIBRARY_PATH: process.env.LD_LIBRARY_PATH ?? '',
  };
  const path = join(out, name);
  checkOutputs(path);
  writeOutput(
    path,
    template.replace(/(?<== )[A-Z]+_PATH/g, (place) => literal(places[place])),
  );
  note(`Wrote ${path}`);
}
