const MOST_COLUMNS = 3;

/** Several of our own pictures as one SVG file, in rows. */
export function tiled(pictures: readonly string[]): string {
  if (pictures.length === 1) return pictures[0];
  const [width, height] = ['width', 'height'].map((name) =>
    Math.max(...pictures.map((svg) => Number(new RegExp(`^<svg [^>]*?\\b${name}="([\\d.]+)"`).exec(svg)?.[1]))),
  );
  const columns = Math.min(MOST_COLUMNS, Math.ceil(Math.sqrt(pictures.length)));
  const [wholeWidth, wholeHeight] = [columns * width, Math.ceil(pictures.length / columns) * height];
  const tiles = pictures.map(
    (svg, k) => `<g transform="translate(${(k % columns) * width},${Math.floor(k / columns) * height})">${svg}</g>`,
  );
  const size = `width="${wholeWidth}" height="${wholeHeight}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${wholeWidth} ${wholeHeight}"><rect ${size} fill="white"/>${tiles.join('')}</svg>`;
}
