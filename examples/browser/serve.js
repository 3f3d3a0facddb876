// Serves this page on loopback. Usage: node examples/browser/serve.js [PORT]
// Under /no-wasm/ its content security policy forbids WebAssembly.
import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
// A worker has no import map, so the built package and its dependencies are bundled into it, as in any app.
const worker = await build({ entryPoints: [beside('worker.js')], bundle: true, format: 'esm', write: false });
const files = new Map([
  ['/', ['text/html', readFileSync(beside('index.html'))]],
  ['/style.css', ['text/css', readFileSync(beside('style.css'))]],
  ['/page.js', ['text/javascript', readFileSync(beside('page.js'))]],
  ['/worker.js', ['text/javascript', worker.outputFiles[0].contents]],
]);

const server = createServer(({ url }, response) => {
  const path = url.replace(/^\/no-wasm\//, '/');
  if (!files.has(path)) return response.writeHead(404).end();
  const [type, body] = files.get(path);
  const policy = `default-src 'self'; img-src data:; script-src 'self'${path === url ? " 'wasm-unsafe-eval'" : ''}`;
  response
    .writeHead(200, { 'Content-Type': `${type}; charset=utf-8`, 'Content-Security-Policy': policy })
    .end(body);
});
server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => {
  console.log(`Open http://127.0.0.1:${server.address().port}/`);
});
