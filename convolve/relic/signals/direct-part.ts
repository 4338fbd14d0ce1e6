import { RECOIL_TABLE } from '../../../schemas/signal-names.js';
import type { SignalReport } from '../../../schemas/signals.js';
import { captureRate } from '../../../src/relic/signals/capture/capture.js';
import { annihilationRateIn } from '../../../src/relic/signals/capture/equilibrium.js';
import { logSpaced } from '../../../src/relic/signals/curve.js';
import { exclusionBy, exclusionCurve } from '../../../src/relic/signals/direct/experiment.js';
import { compareWithLimit, coversMass } from '../../../src/relic/signals/direct/limits.js';
import { recoilSpectrum } from '../../../src/relic/signals/direct/recoil.js';
import {
  nucleonAmplitudes,
  nucleonCrossSections,
  type Scatterer,
} from '../../../src/relic/signals/direct/scatterer.js';
import { CM2_PER_PB } from '../../../src/relic/units.js';
import { BOLTZMANN } from '../../../src/thermo/constants.js';
import { recoilOfTable } from './recoil-table.js';
import type { Draft } from './setting.js';
import type { Component, Subject } from './subject.js';

type Part = Pick<SignalReport, 'nucleon' | 'recoil' | 'limits' | 'experiments' | 'capture' | 'tables'>;

/** A component as nuclei see it, with the density that the report gives it. */
interface Scattering {
  readonly component: Component;
  readonly scatterers: readonly Scatterer[];
}

const CURVE_POINTS = 60;
/** keV */
const HARDEST_SHOWN = 200;
/** Over c: faster dark matter has long evaporated. */
const FASTEST_CAPTURED = 0.01;

function limitsOf(all: readonly Scattering[], { setting, notices }: Draft): Part['limits'] {
  const { limits = [] } = setting.data;
  if (limits.length === 0) notices.push('No limit curves are given, so the point is not compared with any.');
  const options = { density: setting.local.density, onWarning: setting.warn };
  return all.flatMap(({ component: { particle, mass }, scatterers }) => {
    const beyond = limits.filter((curve) => !coversMass(curve, mass));
    if (beyond.length > 0)
      notices.push(
        `These limits are skipped, since the mass of ${particle} lies outside them: ${beyond.map(({ name }) => name).join(', ')}.`,
      );
    return limits
      .filter((curve) => !beyond.includes(curve))
      .flatMap((curve) => compareWithLimit(curve, scatterers, options))
      .map((each) => ({
        ...each,
        particle,
        crossSection: CM2_PER_PB * each.crossSection,
        limit: CM2_PER_PB * each.limit,
      }));
  });
}

function captureOf(all: readonly Scattering[], { setting, notices, attempt }: Draft): Part['capture'] {
  const { local, warn: onWarning, data } = setting;
  return Object.entries({ Sun: data.sun, Earth: data.earth }).flatMap(([name, body]) => {
    if (body === undefined) {
      notices.push(`No model of the ${name} is given, so capture in it is skipped.`);
      return [];
    }
    return all.flatMap(
      ({ component: { particle, mass, alone }, scatterers }) =>
        attempt(`Capture in the ${name}`, () => {
          const [own, anti] = scatterers.map((each) => captureRate(each, body, { ...local, onWarning }).rate);
          const velocity = Math.min(FASTEST_CAPTURED, Math.sqrt((6 * BOLTZMANN * body.temperatures[0]) / mass));
          const captured = { mass, capture: anti === undefined ? own : ([own, anti] as const), ...alone(velocity) };
          return {
            body: name,
            particle,
            captureRate: own + (anti ?? 0),
            annihilationRate: annihilationRateIn(body, captured, onWarning),
          };
        }) ?? [],
    );
  });
}

function recoilOf(scatterers: readonly Scatterer[], { setting, curves }: Draft): Part['recoil'] {
  const { target = 'Xe' } = setting.options;
  const spectrum = recoilSpectrum(scatterers, target, setting.recoil);
  const top = Math.min(spectrum.highest, HARDEST_SHOWN);
  const energies = curves ? logSpaced(top / 2e3, top, CURVE_POINTS) : [];
  return {
    target:
      typeof target === 'string'
        ? target
        : [target]
            .flat()
            .map(({ A, Z }) => `A = ${A}, Z = ${Z}`)
            .join('; '),
    rate: spectrum.rate(),
    energies,
    spectrum: energies.map(spectrum.at),
  };
}

/** Scattering on nucleons, and all that follows from it. */
export function directPart({ components }: Subject, draft: Draft): Part {
  const { setting, share, curves, attempt } = draft;
  const { experiments = [], tables = [] } = setting.options;
  const all = attempt('Scattering on nuclei', () =>
    components.map((component) => ({
      component,
      scatterers: component.scatterers().map((each) => ({ ...each, fraction: share * each.fraction })),
    })),
  );
  if (all === undefined) return { nucleon: [], recoil: null, limits: [], experiments: [], capture: [], tables: [] };
  const scatterers = all.flatMap((each) => each.scatterers);
  const { mass } = components.reduce((most, each) => (each.fraction > most.fraction ? each : most));
  return {
    nucleon: all.flatMap(({ component, scatterers: own }) =>
      own.map((each) => ({
        particle: each.particle,
        component: component.particle,
        fraction: each.fraction,
        amplitudes: nucleonAmplitudes(each),
        crossSections: nucleonCrossSections(each),
      })),
    ),
    recoil: recoilOf(scatterers, draft),
    limits: limitsOf(all, draft),
    experiments: experiments.map((experiment, k) => {
      const [limit] = curves ? exclusionCurve(experiment, [mass], 'SI', setting.recoil).limits : [];
      const exclusion = exclusionBy(experiment, scatterers, setting.recoil);
      return {
        name: experiment.name ?? `experiment ${k + 1}`,
        ...exclusion,
        limit: limit === undefined ? null : CM2_PER_PB * limit,
      };
    }),
    capture: captureOf(all, draft),
    tables: tables
      .filter(({ kind }) => kind === RECOIL_TABLE)
      .map((table) => {
        const events = Array.from(recoilOfTable(table, scatterers, setting.local));
        const edges = Array.from(table.axes.edge);
        return {
          kind: table.kind,
          columns: { 'E low [keV]': edges.slice(0, -1), 'E high [keV]': edges.slice(1), 'events [1/(kg day)]': events },
        };
      }),
  };
}
