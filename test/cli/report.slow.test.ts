import { writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { convolve, createGrid, loadPdfSet, readGrid, writeGrid } from '../../index.js';
import { BROWSER, startBrowser } from '../support/browser.js';
import { scratch } from '../support/checks.js';
import { gridfold } from '../support/command.js';

const path = scratch();
const GRID = 'grids/quickstart.parquet';

if (!BROWSER && process.env.GRIDFOLD_REQUIRE_BROWSER) throw new Error('There is no Chromium on the PATH.');
if (!BROWSER) console.warn('NOTICE: there is no Chromium (set GRIDFOLD_BROWSER). The tests of the report are SKIPPED.');

async function written(name: string, ...args: string[]) {
  expect((await gridfold(...args, '-o', path(name))).code).toBe(0);
  return path(name);
}

/** For each figure: its texts, how many marks with a size it has, and whether it lies within the window. */
const figures = () =>
  [...document.querySelectorAll('figure > svg')].map((svg) => {
    const { width, right } = svg.getBoundingClientRect();
    const marks = [...svg.querySelectorAll('.role-mark path')].filter((mark) => mark.getBoundingClientRect().width > 0);
    return {
      texts: [...svg.querySelectorAll('text')].map((text) => text.textContent),
      marks: marks.length,
      fits: width > 250 && right <= document.documentElement.clientWidth,
    };
  });

describe.skipIf(!BROWSER)('in Chromium', () => {
  let browser: ReturnType<typeof startBrowser>;
  let report: string;
  beforeAll(async () => {
    browser = startBrowser();
    report = await written('report.html', 'plot', 'grids/scan/study.yaml', '--pdf', 'gridfold-hera', '--pdf', 'toy');
  });
  afterAll(() => browser.close());

  test.each([1400, 400])('the report draws every figure within %i pixels, and asks for nothing', async (width) => {
    const page = await browser.open(report, width);
    const all = await page.evaluate(figures);
    for (const texts of [
      ['z, M = 66 to 116 GeV', 'sigma [pb]', 'Y', 'ratio to centre', 'scale error', 'PDF error', 'ratio of PDFs'],
      ['K factor', 'LO', 'NLO'],
      ['share [%]', 'qqbar up'],
      ['pull of toy'],
      ['z, all bins: the scale plane', 'ξR', 'ξF'],
      ['Correlation of the total error'],
      ['g at Q = 100 GeV', 'x g(x)'],
    ])
      expect(all).toContainEqual(expect.objectContaining({ texts: expect.arrayContaining(texts) }));
    expect(all.filter(({ marks, fits }) => marks === 0 || !fits)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    expect([page.requests, page.complaints]).toEqual([[page.url], []]);
  });

  test('a click unfolds the numbers', async () => {
    const page = await browser.open(report);
    const shown = () =>
      [...document.querySelectorAll('td')].filter((cell) => cell.checkVisibility()).map((cell) => cell.textContent);
    const value = convolve(await readGrid(GRID), (await loadPdfSet('gridfold-hera')).member())[0].toPrecision(7);
    expect(await page.evaluate(shown)).toEqual([]);
    await page.click(
      await page.evaluate(() => {
        const summary = document.querySelector('summary') as HTMLElement;
        summary.scrollIntoView();
        const { x, y } = summary.getBoundingClientRect();
        return { x: x + 20, y: y + 8 };
      }),
    );
    expect(await page.evaluate(shown)).toContain(value);
  });

  test('labels from a file stay text, in the report and in an SVG', async () => {
    const text = `</text></svg><img src="x.png"><script>document.title='ran'</script> & "q"`;
    const grid = await readGrid(GRID);
    const labels = {
      dimensions: grid.labels.dimensions.map(() => ({ name: text, unit: '<b>' })),
      value: { name: text, unit: '<i>' },
    };
    const channels = grid.channels.map((own, k) => ({ ...own, name: `${k}<u>'+x+'` }));
    await writeGrid(createGrid({ ...grid, labels, channels }), path('odd.arrow'));
    const args = ['plot', path('odd.arrow'), '--pdf', 'toy', '--title', text];
    for (const name of ['odd.html', 'odd.svg']) {
      const page = await browser.open(await written(name, ...args));
      const found = await page.evaluate(() => ({
        foreign: document.querySelectorAll('img, script, b, i, u, parsererror').length,
        texts: [...document.querySelectorAll('text, h1, th')].map((own) => own.textContent),
      }));
      const inReport = name.endsWith('html') ? [text, `0<u>'+x+'`, `${text} low [<b>]`] : [];
      expect(found).toEqual({ foreign: 0, texts: expect.arrayContaining([`${text} [<i>]`, ...inReport]) });
      expect([page.requests, page.complaints]).toEqual([[page.url], []]);
    }
  });

  test('the report of a fit draws its figures, and asks for nothing', async () => {
    await written('fit', 'fit', 'grids/fit/pseudo-data.yaml');
    const page = await browser.open(path('fit', 'report.html'));
    const all = await page.evaluate(figures);
    expect(all).toContainEqual(expect.objectContaining({ texts: expect.arrayContaining(['pull', 'over data']) }));
    expect(all.filter(({ marks, fits }) => marks === 0 || !fits)).toEqual([]);
    expect([page.requests, page.complaints]).toEqual([[page.url], []]);
  });

  test('a page that does ask for a file is noticed', async () => {
    writeFileSync(path('asks.html'), '<!doctype html><img src="absent.png">');
    expect((await browser.open(path('asks.html'))).requests).toContainEqual(expect.stringContaining('absent.png'));
  });
});
