import type { DecouplingTable, PrimatTables } from '../../../schemas/bbn-rates.js';
import { lastAtOrBelow } from '../../numerics/search.js';
import { CubicSpline } from '../../numerics/spline.js';
import { BOLTZMANN, ELECTRON_MASS } from '../../thermo/constants.js';
import { instantaneousRatio } from '../cosmology/background.js';
import { type Distortion, type WeakPair, weakIntegrals } from './integrals.js';

// The two corrections that exist only as tables for the standard history, in forms that carry over to any other.

/** The thermal radiative terms, as shares of the standard rates at the same photon temperature. */
export function thermalShares(table: NonNullable<PrimatTables['thermal']>): (T: number) => WeakPair {
  const integrals = weakIntegrals({
    coulomb: 'fermi',
    radiative: true,
    finiteMass: true,
    weakMagnetism: true,
    fierz: 0,
  });
  const temperatures = table.kelvin.map((kelvin) => kelvin * BOLTZMANN);
  const standard = temperatures.map((T) => integrals.rates(T, T * instantaneousRatio(T, true), 0));
  const knots = Float64Array.from(temperatures, Math.log);
  const [toProton, toNeutron] = (['toProton', 'toNeutron'] as const).map((direction) => {
    const shares = standard.map((rates, k) => table[direction][k] / integrals.decayIntegral / rates[direction]);
    return new CubicSpline(knots, Float64Array.from(shares));
  });
  return (T) => {
    const logT = Math.min(Math.max(Math.log(T), knots[0]), knots[knots.length - 1]);
    return { toProton: toProton.value(logT), toNeutron: toNeutron.value(logT) };
  };
}

/** The distortion is tabulated at steps of this size in E / T_ν, up to the last. */
const [STEP, LAST] = [0.125, 30];

/** At a photon temperature: how far the electron neutrinos are from the thermal spectrum of their own temperature. */
export function spectralDistortions(table: DecouplingTable): (T: number) => Distortion {
  const { momenta, rows } = table.spectra as NonNullable<DecouplingTable['spectra']>;
  const nodes = Float64Array.from(momenta);
  const count = LAST / STEP + 2;
  const changes = rows.map((row, k) => {
    const spline = new CubicSpline(nodes, Float64Array.from(row));
    return Float64Array.from({ length: count }, (_, j) => {
      const y = j * STEP * table.electronOverComoving[k];
      const relative = spline.value(Math.min(y, nodes[nodes.length - 1]));
      return (1 + relative) / (Math.exp(y) + 1) - 1 / (Math.exp(j * STEP) + 1);
    });
  });
  const knots = Float64Array.from(table.massOverT, Math.log);
  return (T) => {
    const at = Math.min(Math.max(Math.log(ELECTRON_MASS / T), knots[0]), knots[knots.length - 1]);
    const row = lastAtOrBelow(knots, at, 0, knots.length - 2);
    const late = (at - knots[row]) / (knots[row + 1] - knots[row]);
    const [before, after] = [changes[row], changes[row + 1]];
    return (energyOverT) => {
      if (energyOverT >= LAST) return 0;
      const j = Math.floor(energyOverT / STEP);
      const up = energyOverT / STEP - j;
      return (
        (1 - late) * ((1 - up) * before[j] + up * before[j + 1]) + late * ((1 - up) * after[j] + up * after[j + 1])
      );
    };
  };
}
