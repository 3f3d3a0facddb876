// Reads a chart's text and marks out of its SVG.
export const texts = (svg: string) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);
export const marks = (svg: string, type: string) =>
  [...svg.matchAll(new RegExp(`class="mark-${type} role-mark[^>]*>(.*?)</g>`, 'g'))].flatMap(
    ([, group]) => group.match(/<path[^>]*>/g) ?? [],
  );
export const distinct = (paths: string[], attribute: string) =>
  new Set(paths.map((path) => new RegExp(` ${attribute}="([^"]*)"`).exec(path)?.[1])).size;

export const curves = (schemes: string[], xs = [1, 2, 3]) =>
  schemes.flatMap((scheme, i) => xs.map((x, j) => ({ x, scheme, meanBits: 100 * (i + j), ci95Bits: 10 })));
