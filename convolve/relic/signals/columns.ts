import type { SignalReport } from '../../../schemas/signals.js';
import { NUCLEON_KEYS } from '../../../src/relic/signals/direct/scatterer.js';

/** The single numbers of a report, as the columns of a scan. With several components, a name ends in its particle. */
export function signalColumns(report: SignalReport): Record<string, number> {
  const {
    components,
    nucleon,
    recoil,
    limits,
    experiments,
    annihilation,
    decays,
    fluxes,
    cmb,
    capture,
    invisible,
    collider,
  } = report;
  const of = (name: string, particle: string): string => (components.length > 1 ? `${name} ${particle}` : name);
  const ratios = limits.map(({ ratio }) => ratio);
  const columns: [string, number | null | undefined][] = [
    ...components.flatMap(({ particle }) => {
      const own = nucleon.filter(({ component }) => component === particle);
      const total = own.reduce((sum, { fraction }) => sum + fraction, 0);
      return NUCLEON_KEYS.map((key): [string, number | null] => [
        of(key, particle),
        total > 0
          ? own.reduce((sum, { fraction, crossSections }) => sum + (fraction / total) * crossSections[key], 0)
          : null,
      ]);
    }),
    ['recoilRate', recoil?.rate],
    ['limitRatio', ratios.length > 0 ? Math.max(...ratios) : null],
    ...experiments.map(({ name, ratio }): [string, number] => [`ratio ${name}`, ratio]),
    ['sigmaV', annihilation.sigmaV],
    ...decays.map(({ particle, lifetime }): [string, number] => [of('lifetime', particle), lifetime]),
    ...fluxes.map(({ product, at10GeV, above1GeV }): [string, number] =>
      above1GeV === null ? [`${product}At10GeV`, at10GeV] : [`${product}Above1GeV`, above1GeV],
    ),
    ['cmbRatio', cmb?.ratio],
    ...capture.flatMap(({ body, particle, captureRate, annihilationRate }): [string, number][] => [
      [of(`capture${body}`, particle), captureRate],
      [of(`annihilation${body}`, particle), annihilationRate],
    ]),
    ['invisibleZ', invisible?.z?.width],
    ['invisibleHiggs', invisible?.higgs?.branching],
    ...(collider?.processes ?? []).map(({ final, crossSection }): [string, number] => [
      `collider ${final}`,
      crossSection,
    ]),
  ];
  return Object.fromEntries(columns.filter((column): column is [string, number] => typeof column[1] === 'number'));
}
