import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_SCALE_AXIS, DEFAULT_X_AXIS } from '../../../src/grid/axis-settings.js';
import { AxisMap } from '../../../src/grid/maps.js';

const x = (settings) => ({ ...DEFAULT_X_AXIS, ...settings });
const scale = (settings) => ({ ...DEFAULT_SCALE_AXIS, ...settings });

test.each([
  [x({ map: 'log-linear', a: 5 }), (v) => Math.log(1 / v) + 5 * (1 - v)],
  [x({ map: 'log-linear', a: 80 }), (v) => Math.log(1 / v) + 80 * (1 - v)],
  [x({ map: 'log' }), (v) => Math.log(1 / v)],
  [x({ map: 'sqrt-log' }), (v) => Math.sqrt(Math.log(1 / v))],
  [x({ map: 'logit' }), (v) => Math.log((1 - v) / v)],
  [scale({ map: 'log-log', lambda: 0.3 }), (v) => Math.log(Math.log(v / 0.09))],
  [scale({ map: 'log' }), Math.log],
])('map %# follows its formula, and its inverse undoes it', (settings, formula) => {
  const map = new AxisMap(settings);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2000 }), (step) => {
      const value = Math.exp(((settings.variable === 'x' ? -1 : 1) * step) / 100);
      expect(map.forward(value)).toBeCloseTo(formula(value), 12);
      expect(map.inverse(map.forward(value)) / value).toBeCloseTo(1, 13);
    }),
  );
});
