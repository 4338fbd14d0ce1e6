import type { Grid } from '../../../src/grid/grid.js';
import { requirePoint } from '../../../src/relic/abundance/relic.js';
import type { ModelPoint } from '../../../src/relic/model/point.js';
import {
  type ColliderOptions,
  noProduction,
  RAPIDITY_NODES,
  slicesOf,
} from '../../../src/relic/signals/collider/hadronic.js';
import { type ColliderSettings, colliderOf } from '../../../src/relic/signals/collider/settings.js';
import { plainSettings } from '../../../src/relic/signals/settings.js';
import { refuseUnknownKeys } from '../../../src/wording.js';
import type { Emit, Process } from '../../process.js';
import { fillProcess } from '../../run.js';
import type { RunOptions } from '../../run-options.js';

export interface ColliderGridOptions extends ColliderOptions, Pick<RunOptions, 'reference' | 'axes'> {}

/** One bin can span all masses, so its axes are longer than those of a narrow one. */
const AXES = { x: { nodes: 40, order: 5 }, scale: { nodes: 12, order: 4 } };

/** The hadronic cross section of a model's 2 → 1 and 2 → 2 processes at leading order, in pb, as an ordinary grid. */
export function fillColliderGrid(
  point: ModelPoint,
  settings: ColliderSettings,
  options: ColliderGridOptions = {},
): Grid {
  requirePoint(point, 'fillColliderGrid');
  refuseUnknownKeys(options, new Set(['offShell', 'onWarning', 'reference', 'axes']), 'fillColliderGrid');
  const { reference, axes, onWarning } = options;
  const collider = colliderOf(point, settings);
  const { energy, bins, beams, scaleAt } = collider;
  const slices = slicesOf(point, collider, options);
  if (slices.length === 0) throw noProduction(collider);
  const all = slices.flatMap(({ terms }) => terms);
  const powers = [...new Set(all.map(({ power }) => power))].sort();
  // Each order is a leading one. Its own power of α keeps it from being taken for a correction to another.
  const couplings = Math.max(...powers, ...collider.finals.map(({ length }) => length));
  // The two orders of a pair of partons have one weight, and so one channel.
  const keyOf = ([a, b]: readonly number[]): number => 100 * a + b;
  const pairs = [...new Map(all.filter(({ pids: [a, b] }) => a >= b).map(({ pids }) => [keyOf(pids), pids])).values()];
  const channels = new Map(pairs.map((pids, k) => [keyOf(pids), k]));
  const byBin = bins.map((_, bin) => slices.filter((slice) => slice.bin === bin));
  const generate = ([share]: Float64Array, emit: Emit, bin: number): void => {
    for (const {
      mass,
      rapidity: [low, high],
      terms,
    } of byBin[bin]) {
      const rapidity = low + share * (high - low);
      const x = [rapidity, -rapidity].map((y) => (mass / energy) * Math.exp(y));
      const scale2 = scaleAt(mass) ** 2;
      for (const { pids, power, weight } of terms) {
        const channel = channels.get(keyOf(pids));
        if (channel !== undefined)
          emit({ bin, order: powers.indexOf(power), channel, x, scale2, weight: (high - low) * weight });
      }
    }
  };
  const final = [settings.final].flat().join(' + ');
  const process: Process = {
    name: 'model-collider',
    dimensions: 1,
    regions: bins.length,
    settings: plainSettings({ model: point.model.name, set: point.set, pin: point.pin, ...settings }),
    generate,
    grid: {
      bins: bins.map(({ mass, rapidity }) => ({ limits: [mass, rapidity], normalisation: 1 })),
      orders: powers.map((alphas) => ({ alphas, alpha: couplings - alphas })),
      channels: pairs.map(([a, b]) => [{ pids: [a, b], factor: 1 }, ...(a === b ? [] : [{ pids: [b, a], factor: 1 }])]),
      convolutions: beams,
      energy,
      labels: {
        dimensions: [
          { name: 'M', unit: 'GeV' },
          { name: 'Y', unit: '' },
        ],
        value: { name: 'sigma', unit: 'pb' },
      },
      metadata: { description: `${final} in the model ${point.model.name} at leading order, sqrt(s) = ${energy} GeV` },
    },
  };
  return fillProcess(process, {
    method: 'gauss',
    events: RAPIDITY_NODES,
    axes: { ...AXES, ...axes },
    reference,
    onWarning,
  });
}
