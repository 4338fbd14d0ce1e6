import { PRODUCTS, type Product, type SpectrumTable } from '../../../schemas/signal-data.js';
import { LINE_OF_SIGHT_TABLE, PROPAGATION_TABLE } from '../../../schemas/signal-names.js';
import type { SignalReport } from '../../../schemas/signals.js';
import { requireSettings, type Table } from '../../../src/grid/table.js';
import { logSpaced } from '../../../src/relic/signals/curve.js';
import { cmbBound } from '../../../src/relic/signals/indirect/cmb.js';
import { antiprotonFlux, positronFlux } from '../../../src/relic/signals/indirect/cosmic-rays.js';
import { emissionOf, neutralFlux, type Source } from '../../../src/relic/signals/indirect/source.js';
import {
  checkedAt,
  NO_PARTICLES,
  spectrumContent,
  sumOfSpectra,
} from '../../../src/relic/signals/indirect/spectrum.js';
import { plainSettings } from '../../../src/relic/signals/settings.js';
import { denseOf } from '../stored-axis.js';
import { antiprotonsOfTable, positronsOfTable } from './propagation-table.js';
import type { Draft } from './setting.js';
import { dFactorsOfTable, jFactorsOfTable } from './sight-table.js';
import type { Subject } from './subject.js';

type Part = Pick<SignalReport, 'annihilation' | 'decays' | 'jFactor' | 'fluxes' | 'cmb' | 'tables'>;

const CURVE_POINTS = 50;
/** GeV */
const [LOWEST_ENERGY, PIVOT] = [0.1, 10];
/** The relative velocity over c at recombination, in order of magnitude. */
const EARLY_VELOCITY = 1e-8;
/** Seconds. */
const AGE_OF_UNIVERSE = 4.35e17;
const CHARGED = {
  positrons: { direct: positronFlux, stored: positronsOfTable },
  antiprotons: { direct: antiprotonFlux, stored: antiprotonsOfTable },
};

const summed = (parts: readonly Float64Array[], length: number): number[] =>
  Array.from({ length }, (_, k) => parts.reduce((sum, part) => sum + part[k], 0));

function fluxOf(product: Product, sources: readonly Source[], { setting, curves }: Draft): Part['fluxes'][number] {
  const top = 0.98 * Math.max(0, ...sources.map(({ spectrum }) => spectrum.highest));
  const energies = curves && top > 0 ? logSpaced(Math.min(LOWEST_ENERGY, top / 100), top, CURVE_POINTS) : [];
  const wanted = [PIVOT, ...energies];
  if (product === 'positrons' || product === 'antiprotons') {
    const options = { halo: setting.halo, propagation: setting.options.propagation };
    const parts = sources.map((source) => CHARGED[product].direct(source, wanted, options));
    const [at10GeV, ...flux] = summed(parts, wanted.length);
    return { product, at10GeV, above1GeV: null, energies, flux, lines: [] };
  }
  const all = sumOfSpectra(sources.map((source) => [1, neutralFlux(source, setting.jFactor[emissionOf(source)])]));
  const [at10GeV, ...flux] = wanted.map((energy) => checkedAt(all, energy));
  const lines = (all.lines ?? []).map(({ energy, count }) => ({ energy, flux: count }));
  return { product, at10GeV, above1GeV: spectrumContent(all, 1).count, energies, flux, lines };
}

function cmbOf(subject: Subject, { setting, share, notices, attempt }: Draft): Part['cmb'] {
  const { deposition, spectra = [] } = setting.data;
  const tables = ['photons', 'positrons'].flatMap((name) => spectra.find(({ product }) => product === name) ?? []);
  if (deposition === undefined || (typeof deposition !== 'number' && tables.length < 2)) {
    notices.push(
      'The CMB bound is skipped: it needs a constant f_eff, or its table with the spectra of photons and positrons.',
    );
    return null;
  }
  const bound = attempt('The CMB bound', () => {
    const [now, early] = [subject.annihilation(), subject.annihilation(EARLY_VELOCITY)];
    const { mass, energy, sigmaV } = early;
    // An s wave has the spectra of today, which are known.
    const { spectrum } = Math.abs(sigmaV - now.sigmaV) < 1e-3 * sigmaV ? now : early;
    const [photons, positrons] =
      typeof deposition === 'number' ? [] : tables.map((table) => (sigmaV > 0 ? spectrum(table) : NO_PARTICLES));
    return cmbBound({ mass, energy, sigmaV: sigmaV * share * share, photons, positrons }, deposition);
  });
  return bound ?? null;
}

function folded(table: Table, sources: ReadonlyMap<Product, Source[]>, { setting, notices }: Draft): Part['tables'] {
  const { kind } = table;
  if (kind === LINE_OF_SIGHT_TABLE) {
    const sizes = Array.from(denseOf(table, 'solidAngle', ['region']));
    const [j, d] = [jFactorsOfTable, dFactorsOfTable].map((fold) =>
      Array.from(fold(table, setting.halo), (value, k) => value / (sizes[k] || 1)),
    );
    const region = Array.from(table.axes.region);
    return [{ kind, columns: { region, 'solid angle [sr]': sizes, 'mean J [GeV^2/cm^5]': j, 'mean D [GeV/cm^2]': d } }];
  }
  if (kind !== PROPAGATION_TABLE) return [];
  // The table holds its galaxy, so another that is asked for must not pass in silence.
  for (const key of ['halo', 'propagation'] as const)
    requireSettings(table, kind, {
      [key]: { ...(table.settings[key] as object), ...plainSettings(setting.options[key] ?? {}) },
    });
  const energies = Array.from(table.axes.energy);
  const columns: Record<string, number[]> = { 'T [GeV]': energies };
  for (const product of ['positrons', 'antiprotons'] as const) {
    const parts = sources.get(product)?.map((source) => CHARGED[product].stored(table, source));
    if (parts === undefined) notices.push(`The propagation table has no spectrum of ${product} to fold.`);
    else columns[`${product} [1/(GeV cm^2 s sr)]`] = summed(parts, energies.length);
  }
  return [{ kind, columns }];
}

/** Annihilation and decay in the Galaxy and in the early universe. */
export function indirectPart(subject: Subject, draft: Draft): Part {
  const { setting, share, notices, attempt } = draft;
  const { spectra = [] } = setting.data;
  const { spectrum, ...annihilation } = subject.annihilation();
  const decays = subject.components.flatMap(({ decay, ...component }) => (decay ? [{ ...component, ...decay }] : []));
  for (const { particle, lifetime } of decays)
    if (lifetime < AGE_OF_UNIVERSE)
      notices.push(
        `${particle} decays within the age of the universe. The signals take it to fill the halo all the same.`,
      );
  const { mass, sigmaV } = annihilation;
  const sourcesOf = (table: SpectrumTable): Source[] => [
    ...(sigmaV > 0 ? [{ mass, sigmaV: sigmaV * share * share, spectrum: spectrum(table) }] : []),
    ...decays.map((each) => ({
      mass: each.mass,
      lifetime: each.lifetime / (share * each.fraction),
      spectrum: each.spectrum(table),
    })),
  ];
  if (spectra.some(({ product }) => product === 'antideuterons'))
    notices.push('Antideuterons are not propagated, so their flux is skipped.');
  const products = PRODUCTS.filter((product) => product !== 'antideuterons');
  const sources = new Map<Product, Source[]>();
  for (const product of products) {
    const table = spectra.find((each) => each.product === product);
    const found = table && attempt(`The flux of ${product}`, () => sourcesOf(table));
    if (found !== undefined) sources.set(product, found);
  }
  const missing = products.filter((name) => !spectra.some(({ product }) => product === name));
  if (missing.length > 0) notices.push(`No spectra are given for ${missing.join(', ')}, so their fluxes are skipped.`);
  return {
    annihilation: { ...annihilation, channels: [...annihilation.channels] },
    decays: decays.map(({ particle, lifetime }) => ({ particle, lifetime })),
    jFactor: setting.jFactor,
    fluxes: [...sources].flatMap(
      ([product, each]) => attempt(`The flux of ${product}`, () => fluxOf(product, each, draft)) ?? [],
    ),
    cmb: cmbOf(subject, draft),
    tables: (setting.options.tables ?? []).flatMap((table) => folded(table, sources, draft)),
  };
}
