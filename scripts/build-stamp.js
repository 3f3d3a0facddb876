// Tells whether dist is what the sources give now, by the content of both.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';

const INPUTS = ['src', 'scripts', 'package.json', 'package-lock.json', 'tsconfig.json', 'tsup.config.js'];
const STAMP = '.build/stamp';

function filesIn(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

function digest(files, root) {
  const hash = createHash('sha256');
  for (const file of files) {
    const content = readFileSync(file);
    hash.update(`${relative(root, file)} ${content.length}\n`).update(content);
  }
  return hash.digest('hex');
}

const isGenerated = (file) => file.endsWith('.generated.ts');

export function inputsDigest(root) {
  const files = INPUTS.flatMap((name) => filesIn(join(root, name)));
  return digest(
    files.filter((file) => !isGenerated(file)),
    root,
  );
}

/** `inputs` is their digest from before the build, so that an edit made meanwhile does not pass for built. */
export function stampOf(root, inputs, dist) {
  const generated = filesIn(join(root, 'src')).filter(isGenerated);
  return [inputs, digest(generated, root), digest(filesIn(dist), dist)].join('\n');
}

export function writeStamp(root, stamp) {
  writeFileSync(join(root, STAMP), stamp);
}

export function isUpToDate(root) {
  const path = join(root, STAMP);
  return (
    existsSync(path) && readFileSync(path, 'utf8') === stampOf(root, inputsDigest(root), join(root, 'dist'))
  );
}
