import type { SignalReport } from '../../../schemas/signals.js';
import { NUCLEON_KEYS } from '../../../src/relic/signals/direct/scatterer.js';
import { brief } from '../../../src/wording.js';

/** A part of a report for people, the same in text and in a page. */
export interface Section {
  readonly heading: string;
  readonly remarks: readonly string[];
  readonly titles: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
}

/** The channels below this share are left to the JSON. */
const LEAST_SHARE = 1e-3;
const verdict = (ratio: number): string => (ratio > 1 ? 'excluded' : 'allowed');
const section = (heading: string, remarks: string[], titles: string[] = [], rows: Section['rows'] = []): Section[] =>
  remarks.length + rows.length > 0 ? [{ heading, remarks, titles, rows }] : [];

export const HEADINGS = {
  nucleon: 'Cross sections with nucleons',
  recoil: 'Nuclear recoils',
  fluxes: 'Fluxes at the Earth',
};

function directSections({ nucleon, recoil, limits, experiments }: SignalReport): Section[] {
  const rows = nucleon.map(({ particle, crossSections }) => [
    particle,
    ...NUCLEON_KEYS.map((key) => crossSections[key]),
  ]);
  return [
    ...section(HEADINGS.nucleon, [], ['particle', 'SI p [pb]', 'SI n [pb]', 'SD p [pb]', 'SD n [pb]'], rows),
    ...section(
      HEADINGS.recoil,
      recoil ? [`${brief(recoil.rate)} in a kg of ${recoil.target} and a day, over all energies`] : [],
    ),
    ...section(
      'Published limits',
      [],
      ['limit', 'kind', 'particle', 'model [cm^2]', 'limit [cm^2]', 'ratio', 'verdict'],
      limits.map(({ name, kind, particle, crossSection, limit, ratio }) => [
        name,
        kind,
        particle,
        crossSection,
        limit,
        ratio,
        verdict(ratio),
      ]),
    ),
    ...section(
      'Experiments',
      [],
      ['experiment', 'statistic', 'expected events', 'over the limit', 'p-value', 'SI limit [cm^2]', 'verdict'],
      experiments.map(({ name, statistic, confidence, expected, ratio, pValue, limit }) => [
        name,
        statistic,
        expected,
        ratio,
        pValue,
        limit ?? '',
        `${verdict(ratio)} at ${brief(100 * confidence)} %`,
      ]),
    ),
  ];
}

function indirectSections({ annihilation, decays, jFactor, fluxes, cmb, capture }: SignalReport): Section[] {
  const speed = annihilation.velocity ? ` at a relative speed of ${brief(annihilation.velocity, 3)} c` : '';
  const region = jFactor.solidAngle > 0 ? `the mean over ${brief(jFactor.solidAngle)} sr` : 'in one direction';
  return [
    ...section(
      'Annihilation and decay in the halo',
      [
        `sigma v = ${brief(annihilation.sigmaV)} cm^3/s${speed}`,
        ...decays.map(({ particle, lifetime }) => `${particle} lives for ${brief(lifetime)} s`),
      ],
      ['channel', 'share [%]'],
      annihilation.channels
        .filter(({ share }) => share >= LEAST_SHARE)
        .map(({ channel, share }) => [channel, 100 * share]),
    ),
    ...section(
      HEADINGS.fluxes,
      [
        `J = ${brief(jFactor.annihilation)} GeV^2/cm^5 and D = ${brief(jFactor.decay)} GeV/cm^2, ${region}`,
        ...fluxes.flatMap(({ product, lines }) =>
          lines
            .toSorted((a, b) => b.flux - a.flux)
            .slice(0, 3)
            .map(({ energy, flux }) => `a line of ${product} at ${brief(energy)} GeV: ${brief(flux)} /(cm^2 s sr)`),
        ),
      ],
      ['product', 'at 10 GeV [1/(GeV cm^2 s sr)]', 'above 1 GeV [1/(cm^2 s sr)]'],
      fluxes.map(({ product, at10GeV, above1GeV }) => [product, at10GeV, above1GeV ?? '']),
    ),
    ...section(
      'CMB',
      cmb
        ? [
            `f_eff = ${brief(cmb.fEff, 3)}; f_eff sigma v/m is ${brief(cmb.ratio, 3)} of Planck's limit: ${verdict(cmb.ratio)}`,
          ]
        : [],
    ),
    ...section(
      'Capture',
      [],
      ['body', 'particle', 'captures [1/s]', 'annihilations [1/s]'],
      capture.map(({ body, particle, captureRate, annihilationRate }) => [
        body,
        particle,
        captureRate,
        annihilationRate,
      ]),
    ),
  ];
}

/** All but the notices. */
export function sectionsOf(report: SignalReport): Section[] {
  const { omegaH2, solved, densityShare, components, invisible, collider, tables } = report;
  const { z, higgs } = invisible ?? {};
  return [
    ...section(
      'Dark matter',
      [
        ...(solved ? [`${solved.name} = ${brief(solved.value, 5)}`] : []),
        ...(omegaH2 === null ? [] : [`Omega h^2 = ${omegaH2.toPrecision(4)}`]),
        `the signals take it to be ${densityShare < 1 ? `${brief(100 * densityShare, 3)} % of` : 'all of'} the dark matter`,
      ],
      ['particle', 'mass [GeV]', 'fraction'],
      components.map(({ particle, mass, fraction }) => [particle, mass, fraction]),
    ),
    ...directSections(report),
    ...indirectSections(report),
    ...section(
      'Colliders',
      [
        ...(z ? [`invisible width of the Z: ${brief(1e3 * z.width)} MeV, ${verdict(z.ratio)} by LEP`] : []),
        ...(higgs ? [`invisible branching ratio of the Higgs boson: ${brief(higgs.branching)}`] : []),
        ...(collider ? [`pp at ${collider.energy} GeV, at leading order`] : []),
      ],
      ['final state', 'sigma [pb]'],
      (collider?.processes ?? []).map(({ final, crossSection }) => [final, crossSection]),
    ),
    ...tables.flatMap(({ kind, columns }) => {
      const values = Object.values(columns);
      return section(
        `From the ${kind} table`,
        [],
        Object.keys(columns),
        values[0].map((_, row) => values.map((column) => column[row])),
      );
    }),
  ];
}
