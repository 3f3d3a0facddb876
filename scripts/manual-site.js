// A TypeDoc plugin. It names each page of the manual by its first heading, and typesets maths with KaTeX. Maths is
// written as on GitHub: in a `math` block, or in a line as $`x`$.
import { cpSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import katex from 'katex';
import { Converter, JSX, Renderer } from 'typedoc';

const STYLES = fileURLToPath(import.meta.resolve('katex/dist/katex.min.css'));

function typesetMath(parser) {
  const { rules } = parser.renderer;
  const { fence } = rules;
  rules.fence = (tokens, index, ...rest) =>
    tokens[index].info === 'math'
      ? `<div style="overflow-x:auto">${katex.renderToString(tokens[index].content, { displayMode: true })}</div>`
      : fence(tokens, index, ...rest);
  parser.inline.ruler.before('backticks', 'math', (state, isProbe) => {
    const [whole, formula] = /^\$`([^`]+)`\$/.exec(state.src.slice(state.pos)) ?? [];
    if (!whole) return false;
    if (!isProbe) state.push('html_inline', '', 0).content = katex.renderToString(formula);
    state.pos += whole.length;
    return true;
  });
}

export function load(app) {
  app.converter.on(Converter.EVENT_CREATE_DOCUMENT, (_, page) => {
    page.name = /^# (.+)/.exec(page.content[0].text)[1];
  });
  app.on('bootstrapEnd', () => app.options.setValue('markdownItLoader', typesetMath));
  app.renderer.hooks.on('head.end', (context) =>
    JSX.createElement('link', { rel: 'stylesheet', href: context.relativeURL('assets/katex/katex.min.css') }),
  );
  // The top bar has the package's name, so the menu does not repeat it.
  app.renderer.hooks.on('head.end', () =>
    JSX.createElement('style', null, '.site-menu .tsd-navigation a:first-child:not(li a) { display: none }'),
  );
  app.renderer.on(Renderer.EVENT_BEGIN, ({ project }) => {
    app.renderer.theme.getNavigation(project).find(({ text }) => text === project.name).text =
      'API reference';
  });
  app.renderer.on(Renderer.EVENT_END, ({ outputDirectory }) => {
    for (const name of ['katex.min.css', 'fonts'])
      cpSync(join(dirname(STYLES), name), join(outputDirectory, 'assets/katex', name), { recursive: true });
  });
}
