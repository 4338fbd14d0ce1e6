/** Text as it may stand in HTML, between tags or in an attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A part of a page. `svg` and `pictures` are our own; all else is text, and stays so. */
export type PagePart =
  | { readonly heading: string }
  | { readonly text: string }
  | { readonly items: readonly string[] }
  /** With a `summary`, the table is folded away behind that line. */
  | { readonly titles: readonly string[]; readonly rows: readonly (readonly string[])[]; readonly summary?: string }
  | { readonly svg: string }
  | { readonly pictures: readonly string[] };

const STYLE = `body { font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 62em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums }
th, td { padding: 0.15em 0.9em; text-align: right; border-bottom: 1px solid #ddd }
th:first-child, td:first-child { text-align: left }
figure { margin: 1.5em 0 } svg { max-width: 100%; height: auto }
h1, h2, li, summary { overflow-wrap: anywhere }
body:has(.pictures) { max-width: 96em }
.pictures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 34em), 1fr)); column-gap: 1em }
details { overflow-x: auto; margin: 0.3em 0 } details table { white-space: nowrap } summary { cursor: pointer }`;

function partHtml(part: PagePart): string {
  if ('heading' in part) return `<h2>${escapeHtml(part.heading)}</h2>`;
  if ('text' in part) return `<p>${escapeHtml(part.text)}</p>`;
  if ('svg' in part) return `<figure>${part.svg}</figure>`;
  if ('pictures' in part)
    return `<div class="pictures">${part.pictures.map((svg) => partHtml({ svg })).join('\n')}</div>`;
  if ('items' in part) return `<ul>${part.items.map((item) => `<li>${escapeHtml(item)}</li>`).join('')}</ul>`;
  const row = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeHtml(cell)}</${tag}>`).join('')}</tr>`;
  const table = ['<table>', row('th', part.titles), ...part.rows.map((cells) => row('td', cells)), '</table>'].join(
    '\n',
  );
  return part.summary === undefined
    ? table
    : `<details><summary>${escapeHtml(part.summary)}</summary>${table}</details>`;
}

/** One self-contained page. Its policy forbids scripts and every outside request. */
export function htmlPage(title: string, parts: readonly PagePart[]): string {
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">`,
    '<link rel="icon" href="data:,">',
    `<title>${escapeHtml(title)}</title>`,
    `<style>${STYLE}</style>`,
    `<h1>${escapeHtml(title)}</h1>`,
    ...parts.map(partHtml),
    '</html>\n',
  ].join('\n');
}
