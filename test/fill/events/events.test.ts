import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fillEvents, summariseEvents } from '../../../entries/fill.js';
import { contentHash, convolve, readGrid, toyPdf } from '../../../index.js';
import { expectClose, expectRefusal, quiet, scratch } from '../../support/checks.js';
import { expectBadInput, gridfold } from '../../support/command.js';
import { hepMcText, lheText, type MadeUp, madeUpEvents } from '../../support/event-files.js';

const path = scratch();
const EDGES = [20, 40, 100];
const events = madeUpEvents(600);
const TEXT = lheText(events);
const other = {
  xfxQ2: (pid, x, q2) => toyPdf.xfxQ2(pid, x, q2) * (1 + x * pid) * Math.log(q2),
  alphasQ2: (q2) => 1 / Math.log(q2),
};

function stored(content: string | Buffer, name = 'events.lhe') {
  writeFileSync(path(name), content);
  return path(name);
}

async function fill(content: string | Buffer, more = {}, options = quiet) {
  const card = {
    files: stored(content),
    generatedWith: 'toy',
    alphasPower: 2,
    observables: { pt: { bins: { pT3: EDGES } } },
  };
  return (await fillEvents({ ...card, ...more }, options)).grid;
}

const histogram = (sample: MadeUp, weightOf: (event: MadeUp[number]) => number) =>
  [0, 1].map((bin) =>
    sample.reduce((sum, event) => sum + (event.pT >= EDGES[bin] && event.pT < EDGES[bin + 1] ? weightOf(event) : 0), 0),
  );
const total = (sample: MadeUp) => sample.reduce((sum, { weight }) => sum + weight, 0);

test.each([
  [{}, 'set'],
  [{}, 'file'],
  [{ muROverMuF: 0.5 }, 'set'],
  [{ antiproton: true }, 'set'],
])('the grid of %j, divided by the %s, reweights each event', async (options, divideBy) => {
  const sample = madeUpEvents(200, 1, options);
  const grid = await fill(lheText(sample, { beam2: 'antiproton' in options ? -2212 : 2212 }), { divideBy });
  expect(grid.scales.axes).toBe('muROverMuF' in options ? 2 : 1);
  expectClose(
    convolve(grid, other, { xiR: 2, xiF: 0.5 }),
    histogram(sample, (event) => event.weightWith(other, 2, 0.5) / 200),
    1e-5,
  );
  expectClose(grid.directSum.errors, histogram(sample, ({ weight }) => (weight / 200) ** 2).map(Math.sqrt), 1e-8);
});

test.each([
  ['IDWTUP 3', { strategy: 3 }, () => 40 / total(events)],
  [
    'IDWTUP 2',
    { strategy: 2 },
    (process) => [30, 10][process - 1] / total(events.filter((event) => event.process === process)),
  ],
  ['event_norm = sum', { header: ' sum = event_norm ! as MadGraph writes it' }, () => 1],
])('weights are normalised by %s', async (_, options, factor) => {
  const grid = await fill(lheText(events, options));
  expectClose(
    grid.directSum.values,
    histogram(events, ({ weight, process }) => weight * factor(process)),
    1e-8,
  );
});

test.each([2, 3] as const)('HepMC %i gives the grid of the same events', async (version) => {
  const want = histogram(events, (event) => (40 * event.weightWith(other)) / total(events));
  for (const divideBy of ['set', 'file'])
    expectClose(convolve(await fill(hepMcText(events, version), { divideBy }), other), want, 1e-5);
});

test('several files are averaged by their events, or added', async () => {
  const files = [stored(lheText(events.slice(0, 100)), 'a.lhe'), stored(lheText(events.slice(100)), 'b.lhe')];
  const whole = histogram(events, ({ weight }) => weight / 600);
  expectClose((await fill(TEXT, { files, combine: 'average' })).directSum.values, whole, 1e-8);
  const added = histogram(events, (event) => event.weight / (events.indexOf(event) < 100 ? 100 : 500));
  expectClose((await fill(TEXT, { files, combine: 'add' })).directSum.values, added, 1e-8);
  await expectRefusal(() => fill(TEXT, { files }), 'INVALID_ARGUMENT', 'combine is missing');
  await expectRefusal(
    () => fill(TEXT, { files: [files[0], files[0]], combine: 'add' }),
    'INVALID_ARGUMENT',
    'given twice',
  );
  const foreign = stored(lheText(events, { beam2: -2212 }), 'c.lhe');
  await expectRefusal(() => fill(TEXT, { files: [files[0], foreign], combine: 'add' }), 'SETTINGS_MISMATCH', 'c.lhe');
});

test('processes, cuts and groups of particles choose events', async () => {
  const warnings = [];
  const more = {
    processes: [2],
    particles: { up: 2 },
    cuts: 'x1 > 0.05',
    observables: { pt: { bins: { pT_up1: EDGES } } },
  };
  const grid = await fill(
    TEXT,
    { ...more, cuts: 'x1 > 0.05 and n_up >= 0' },
    { onWarning: ({ message }) => warnings.push(message) },
  );
  const chosen = ({ process, x, ids, weight }) => (process === 2 && x[0] > 0.05 && ids.includes(2) ? weight / 600 : 0);
  expectClose(grid.directSum.values, histogram(events, chosen), 1e-8);
  expect(warnings).toEqual([]);
  await fill(
    TEXT,
    { ...more, processes: undefined, cuts: undefined },
    { onWarning: ({ message }) => warnings.push(message) },
  );
  expect(warnings).toEqual(['pt leaves out 300 events without a particle that it needs.']);
});

test('events that the set cannot have made are counted', async () => {
  const warnings = [];
  const grid = await fill(
    TEXT.replaceAll('#pdf 1 2', '#pdf 5 2'),
    {},
    { onWarning: ({ message }) => warnings.push(message) },
  );
  expect(warnings).toEqual([expect.stringMatching(/150 events with .* pb left out/)]);
  expect(grid.provenance.history.at(-1)).toContain('150 events');
});

const clean = contentHash(await fill(TEXT));

test.each([
  ['gzip', gzipSync(TEXT)],
  ['Windows line ends and a byte-order mark', `\ufeff${TEXT.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  [
    'indented tags with attributes, and text after the end',
    `${TEXT.replaceAll('<event>', "  <event id='a'>")}#Random 1 2\n`,
  ],
  ["Fortran's numbers", TEXT.replace(/(\d)e([+-])/g, '$1D$2').replace(/ (\d\.\d)/g, ' +$1')],
])('a file with %s gives the same grid', async (_, content) => {
  expect(contentHash(await fill(content))).toBe(clean);
});

const HEPMC = hepMcText(events, 3);
test.each([
  [TEXT.slice(0, TEXT.lastIndexOf('#pdf')), 'CORRUPT_FILE', 'ends inside event 600'],
  [TEXT.slice(0, TEXT.lastIndexOf('<event')), 'CORRUPT_FILE', 'after 599 events, without </LesHouchesEvents>'],
  [TEXT.slice(0, 80), 'CORRUPT_FILE', 'before </init>'],
  [gzipSync(TEXT).subarray(0, 30_000), 'CORRUPT_FILE', 'gzip'],
  [HEPMC.slice(0, -200), 'CORRUPT_FILE', 'without END_EVENT_LISTING'],
  [HEPMC.replace(/^P 4 .*\n/m, ''), 'CORRUPT_FILE', 'has 3 of its 4 particles'],
  [HEPMC + HEPMC, 'CORRUPT_FILE', 'a second listing'],
  [TEXT.replace('0. 0. 9.', '0. 0. nan'), 'CORRUPT_FILE', 'event 1, line 3: "nan" is not a finite number'],
  [TEXT.replace('</event>', ''), 'CORRUPT_FILE', 'the next event starts'],
  [TEXT.replace('<event>', ''), 'CORRUPT_FILE', 'event 1 has no start'],
  [lheText(events, { strategy: 3, sigmas: [-1, -1] }), 'CORRUPT_FILE', 'does not state the cross section'],
  [TEXT + TEXT, 'UNSUPPORTED', 'several Les Houches files'],
  [TEXT.replace('<event>', '<eventgroup><event>'), 'UNSUPPORTED', 'groups of events'],
  [lheText(events, { header: ' 1 = ickkw' }), 'UNSUPPORTED', 'MLM'],
  [TEXT.replace('<event>', '<event npNLO=" 0 ">'), 'UNSUPPORTED', 'MC@NLO'],
  [HEPMC.replace(/^W (?=\d)/m, 'W -'), 'UNSUPPORTED', 'negative weights'],
  ['', 'UNKNOWN_FORMAT', 'is empty'],
  ['a,b\n1,2\n', 'UNKNOWN_FORMAT', 'neither'],
] as const)('wrong file %# is refused by its name', async (content, code, text) => {
  await expectRefusal(() => fill(content), code, path('events.lhe'), text);
});

test('a missing set or file is named', async () => {
  await expectRefusal(
    () => fill(lheText(events, { set: 99_999_000 }), { generatedWith: undefined }),
    'SET_NOT_FOUND',
    'events.lhe',
    'set 99999000',
  );
  await expectRefusal(() => summariseEvents(path('none.lhe')), 'FILE_NOT_FOUND', 'none.lhe');
});

test('the approximation is marked', async () => {
  const grid = await fill(lheText(events, { header: ' 1 = ickkw' }), { approximate: true });
  expect([grid.metadata.approximation, grid.metadata.description]).toEqual([
    expect.stringContaining('MLM'),
    expect.stringMatching(/^APPROXIMATE/),
  ]);
});

test('the command fills the example card, takes other files, and describes them', async () => {
  const card = 'grids/events/dijets.yaml';
  expect(await gridfold('fill', card, '-o', path('own.arrow'))).toMatchObject({ code: 0, error: '' });
  const { out } = await gridfold('fill', card, '-o', path('other.arrow'), '--json', '--input', stored(TEXT));
  expect(Object.keys(JSON.parse(out))).toEqual(['pt', 'mass']);
  const [sum] = convolve(await readGrid(path('other.pt.arrow')), toyPdf);
  expectClose([sum], [total(events.filter(({ pT }) => pT < 30)) / 600], 1e-5);
  expectBadInput(await gridfold('fill', card, '-o', path('own.arrow')), 'own.pt.arrow exists');
  expectBadInput(
    await gridfold(
      'fill',
      stored('kind: events\nfiles: events.lhe\nobservables:\n  a:\n    cuts: PT3 > 1\n', 'card.yaml'),
      '-o',
      path('x.arrow'),
    ),
    'line 5',
    '"pT3"',
  );
  expect((await gridfold('events', 'grids/events/dijets.lhe')).out).toMatch(/LHE +2212 2212 +40 /);
});
