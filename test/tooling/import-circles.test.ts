import { Linter } from 'eslint';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import tseslint from 'typescript-eslint';
import { afterAll, expect, it } from 'vitest';
import rule from '../../scripts/no-import-circles.js';

const folder = mkdtempSync(join(tmpdir(), 'circles-'));
afterAll(() => rmSync(folder, { recursive: true }));
const FILES = {
  a: "import type { B } from './b.js';",
  b: "export * from './c.js';",
  c: "export const load = () => import('./a.js');",
  outside: "import { load } from './c.js';",
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, `${name}.ts`), text);

function messagesOf(name) {
  const file = join(folder, `${name}.ts`);
  const config = {
    files: ['*.ts'],
    languageOptions: { parser: tseslint.parser },
    plugins: { local: { rules: { rule } } },
    rules: { 'local/rule': 'error' },
  };
  return new Linter({ cwd: folder })
    .verify(readFileSync(file, 'utf8'), config, file)
    .map(({ message }) => message);
}

it('names a circle through imports of types, re-exports and dynamic imports, and only in its own files', () => {
  expect(messagesOf('a')).toEqual(['This import closes a circle: b.ts → c.ts → a.ts.']);
  expect(messagesOf('b')).toHaveLength(1);
  expect(messagesOf('c')).toHaveLength(1);
  expect(messagesOf('outside')).toEqual([]);
});
