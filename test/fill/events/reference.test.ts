import { readdirSync } from 'node:fs';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { type EventCard, fillEvents, readEvents, summariseEvents } from '../../../entries/fill.js';
import { convolve, loadPdfSet } from '../../../index.js';
import { expectClose, expectRefusal, quiet } from '../../support/checks.js';
import { dataPath, hasData, PDFS } from '../../support/data.js';
import { reference } from '../../support/reference.js';

const { dijet, diboson, files, tolerance } = reference('pdfs/events');
const [exact, interpolated] = [/^(\S+) for exact/, /the aim is (\S+) per bin/].map((rule) =>
  Number(rule.exec(tolerance)[1]),
);
const cardOf = ({ file, observable, edges }): EventCard => ({
  files: dataPath(file),
  observables: { it: { bins: { [observable]: edges } } },
});
const fill = (name: string, more = {}, options = quiet) =>
  fillEvents({ files: dataPath(`events/${name}`), observables: { total: {} }, ...more }, options);

async function expectReweighted(grid, cases) {
  for (const { set, member, muR = 1, muF, sigma } of cases)
    expectClose(
      convolve(grid, (await loadPdfSet(set)).member(member), { xiR: muR, xiF: muF, ...quiet }),
      sigma,
      interpolated,
    );
}

describe.skipIf(!hasData)('public event files', () => {
  beforeAll(() => void vi.stubEnv('LHAPDF_DATA_PATH', `${PDFS}::`));

  test("the dijet grid gives back MadGraph's own scale weights, and other sets", async () => {
    const { grid } = await fillEvents(cardOf(dijet), quiet);
    expect(grid.metadata['divided by']).toBe(dijet.generatedWith);
    const pdf = (await loadPdfSet(dijet.generatedWith)).member();
    for (const { muR, muF, sigma } of dijet.fromFile) {
      expectClose(convolve(grid, pdf, { xiR: muR, xiF: muF }), sigma, interpolated);
      if (muR === 1 && muF === 1) expectClose(grid.directSum.values, sigma, exact);
    }
    await expectReweighted(grid, dijet.reweighted);
  });

  test('the stored weights of the dijets are read by their id', async () => {
    const sums = new Map<string, number>();
    let count = 0;
    for await (const event of (await readEvents(dataPath(dijet.file))).events) {
      count++;
      for (const [id, weight] of event.weights()) sums.set(id, weight + (sums.get(id) ?? 0));
    }
    for (const { weightId, sigma } of dijet.fromFile)
      expectClose([sums.get(weightId) / count], [sigma.reduce((a, b) => a + b)], exact);
  });

  test('the dibosons are divided by the densities of their own lines', async () => {
    for (const { set, member, sigma } of diboson.reweighted) {
      const { grid } = await fillEvents({ ...cardOf(diboson), alphasPower: 0, reference: `${set}/${member}` }, quiet);
      expectClose(grid.directSum.values, sigma, exact);
      await expectReweighted(grid, diboson.reweighted);
    }
    const { grid } = await fillEvents(
      { ...cardOf(diboson), alphasPower: 0, generatedWith: diboson.reweighted[0].set },
      quiet,
    );
    expectClose(grid.directSum.values, diboson.asGenerated, exact);
  });

  test.each<ReturnType<typeof reference>>(files)('$file has its counts and sums', async (want) => {
    const file = dataPath(`events/${want.file}`);
    const got = await summariseEvents(file);
    expect(got).toMatchObject({
      events: want.events,
      strategy: want.IDWTUP,
      negative: want.negative,
      particles: want.particles,
    });
    const opened = await readEvents(file);
    await opened.close();
    expectClose(
      [got.sumOfWeights, [...opened.header.crossSections.values()].reduce((a, b) => a + b)],
      [want.sumXWGTUP, want.sumXSECUP],
      1e-10,
    );
  });

  const REFUSED = {
    'madgraph-2.0.0-wbj.lhe': ['UNSUPPORTED', 'MC@NLO'],
    'madgraph-2.2.1-Z-fxfx.lhe.gz': ['UNSUPPORTED', 'FxFx'],
    'madgraph-2.2.1-Z-ckkwl.lhe.gz': ['SET_NOT_FOUND', 'the generating set 10800 was not found'],
    'powheg-box-v2-W.lhe': ['UNSUPPORTED', 'POWHEG'],
    'powheg-box-v2-Zj.lhe': ['UNSUPPORTED', 'POWHEG'],
    'powheg-box-v2-directphoton.lhe': ['UNSUPPORTED', 'POWHEG'],
    'whizard-3.1.4-eeWW.lhe': ['UNSUPPORTED', 'neither is a hadron'],
    'ee-asciiv3.hepmc3': ['UNSUPPORTED', 'neither is a hadron'],
    'pp-hepmc2.hepmc.gz': ['SET_NOT_FOUND', 'generatedWith'],
    'ppbar-asciiv3.hepmc3': ['SET_NOT_FOUND', 'generatedWith'],
    'pythia-6.413-ttbar.lhe': ['INVALID_ARGUMENT', 'alphasPower'],
    'pythia-8.3.14-weakbosons.lhe': ['INVALID_ARGUMENT', 'alphasPower'],
  } as const;
  const SUPPLIED = {
    'madgraph-2.2.1-Z-ckkwl.lhe.gz': { generatedWith: 'CT10nlo', alphasPower: { 1: 0, 2: 1, 3: 2 } },
    'madgraph5-3.4.2-pr180.lhe': {},
    'powheg-box-v2-Zj.lhe': { approximate: true, alphasPower: 1 },
    'pp-hepmc2.hepmc.gz': { generatedWith: 'CT10nlo', alphasPower: 2 },
    'ppbar-asciiv3.hepmc3': { generatedWith: 'CT10nlo', alphasPower: 0 },
    'pythia-6.413-ttbar.lhe': { generatedWith: 'CT10nlo', alphasPower: 2 },
  };

  test('a file that cannot give an exact grid as it is, is refused with the reason', async () => {
    for (const [name, [code, text]] of Object.entries(REFUSED)) await expectRefusal(() => fill(name), code, name, text);
    const known = [...Object.keys(REFUSED), ...Object.keys(SUPPLIED), dijet.file.split('/').at(-1), 'SOURCES.md'];
    expect(readdirSync(dataPath('events')).filter((name) => !known.includes(name))).toEqual([]);
  });

  test.each(Object.entries(SUPPLIED))('%s gives back its cross section', async (name, more) => {
    const { grid, reference: pdfs } = await fill(name, more);
    const { crossSection } = await summariseEvents(dataPath(`events/${name}`));
    expectClose(grid.directSum.values, [crossSection], 1e-10);
    expectClose(convolve(grid, pdfs, quiet), [crossSection], interpolated);
    expect('approximation' in grid.metadata).toBe(name.startsWith('powheg'));
    expect('overlap' in grid.metadata).toBe(name.includes('ckkwl'));
  });

  test('every tag of version 3 is read', async () => {
    const { events } = await readEvents(dataPath('events/madgraph-2.0.0-wbj.lhe'));
    for await (const event of events) {
      expect([event.muR, event.partons[0].scale, event.weights().get('1001')]).toEqual([
        90.2,
        90.1,
        expect.closeTo(50.109, 2),
      ]);
      break;
    }
    const photon = (await readEvents(dataPath('events/powheg-box-v2-directphoton.lhe'))).events;
    const { value } = await photon.next();
    await photon.return();
    expect([...(value as { weights(): Map<string, number> }).weights().values()]).toHaveLength(7);
  });
});
