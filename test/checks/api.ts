// Compares the built package's public API and the command's flags with the committed report.
// Usage: tsx test/checks/api.ts [--write]
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';

const REPORT = 'docs/api-report.txt';
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries<{ import?: { types: string } }>(manifest.exports).flatMap(([path, target]) =>
  target.import ? [{ name: manifest.name + path.slice(1), file: target.import.types }] : [],
);
const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

function declarations(exported: ts.Symbol): string {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  return symbol
    .declarations!.map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .join('\n')
    .replace(/^declare /gm, '');
}

const modules = entries.map(({ name, file }) => {
  const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
  exports.sort((a, b) => (a.name < b.name ? -1 : 1));
  return `==== ${name} ====\n\n${exports.map(declarations).join('\n')}\n`;
});

const help = (...command: string[]) =>
  execFileSync(process.execPath, ['dist/cli.js', ...command, '--help'], { encoding: 'utf8' });
const commands = [
  ...help()
    .split('Commands:')[1]
    .matchAll(/^ {2}(?!help|irs-urllc)([a-z]+) /gm),
].map(([, name]) => {
  const text = help(name);
  const flags = [...text.matchAll(/^ {2}((?:-\w, )?--[\w-]+(?: <[^>]+>)?)/gm)].map(
    ([, flag]) => `    ${flag}\n`,
  );
  return `${text.split('\n')[0].replace('Usage: ', '')}\n${flags.join('')}`;
});

const report = [...modules, `==== the command ====\n\n${commands.join('')}`].join('\n');
if (process.argv.includes('--write')) writeFileSync(REPORT, report);
assert.equal(report, readFileSync(REPORT, 'utf8'));
console.log(`The public API is as in ${REPORT}. After a deliberate change, run: npm run api-report`);
