import { test } from 'vitest';
import { readNumberRows } from '../../../src/formats/text/number-rows.js';
import { besselK } from '../../../src/numerics/bessel.js';
import { FINE_STRUCTURE } from '../../../src/thermo/constants.js';
import { idealGas } from '../../../src/thermo/ideal-gas.js';
import { electromagneticPlasma, interactionPressure } from '../../../src/thermo/plasma.js';
import { expectClose } from '../../support/checks.js';
import { dataPath, hasData } from '../../support/data.js';

test.each([
  ['fermion', -1, 7 / 8],
  ['boson', 1, 1],
] as const)('a gas of %ss equals its series of Bessel functions, and its massless limit', (statistics, sign, share) => {
  for (const z of [0.2, 1, 7, 40, 300]) {
    let enthalpy = 0;
    for (let n = 1; n < 400; n++) enthalpy += (sign ** (n + 1) * z ** 3 * besselK(3, n * z)) / n;
    expectClose([idealGas(statistics, 2, z, 1).enthalpy], [enthalpy / Math.PI ** 2], 1e-11);
  }
  expectClose([idealGas(statistics, 2, 0, 2).density], [(share * 16 * Math.PI ** 2) / 15], 1e-11);
});

test.each([true, false])('the plasma obeys the laws of thermodynamics (interacting: %s)', (interacting) => {
  for (const T of [3e-5, 2e-4, 1e-3, 2e-2]) {
    const [below, at, above] = [-1e-5, 0, 1e-5].map((step) => electromagneticPlasma(T * Math.exp(step), interacting));
    const slope = (of) => (of(above) - of(below)) / 2e-5;
    const slopes = [slope((gas) => gas.density), slope((gas) => gas.enthalpy - gas.density)];
    expectClose(slopes, [at.heatCapacity, at.enthalpy], 1e-8);
  }
});

test('the interaction pressure of a hot plasma is -5 e²/288 + e³/(36 √3 π)', () => {
  const e = Math.sqrt(4 * Math.PI * FINE_STRUCTURE);
  expectClose([interactionPressure(10)[0]], [(-5 * e ** 2) / 288 + e ** 3 / (36 * Math.sqrt(3) * Math.PI)], 1e-7);
});

test.skipIf(!hasData)('the interaction pressure equals the tables of PRIMAT', () => {
  const [second, third] = ['e2', 'e3'].map((order) =>
    readNumberRows(dataPath(`bbn/QED_pressure_correction_${order}.txt.gz`), [4], 'T and the pressure'),
  );
  const rows = second.map(([T, pressure], k) => [T, (pressure + third[k][1]) / T ** 4]).filter(([T]) => T > 0.05);
  expectClose(
    rows.map(([T]) => interactionPressure(T / 1000)[0]),
    rows.map(([, pressure]) => pressure),
    2e-5,
  );
});
