import { channelPreset } from '../../../src/grid/channel-presets.js';
import type { Bin } from '../../../src/grid/grid.js';
import type { GridSettings } from '../../create-filler.js';
import type { Emit, Process } from '../../process.js';
import { chargedStrength, GEV2_TO_PB, neutralStrength } from '../electroweak.js';
import { type AddTerm, addCorrections, LO, QUARK_FUSION } from '../singlet-terms.js';
import { type DrellYanSettings, type Resolved, resolveSettings, type Variable } from './settings.js';

export const ORDERS = [{ alpha: 2 }, { alphas: 1, alpha: 2 }, { alphas: 1, alpha: 2, logXiF: 1 }];
export const CHANNELS_OF_A_PAIR = 3;
export const NAMES = { 'gamma-z': 'photon/Z', 'w-plus': 'W+', 'w-minus': 'W-' };

function hasRange({ bins }: Resolved, variable: Variable): boolean {
  return bins.some((bin) => bin[variable][0] < bin[variable][1]);
}

function gridOf(settings: Resolved): GridSettings {
  const { boson, energy, beams, order, differentialIn, electroweak } = settings;
  const divided = (['mass', 'rapidity'] as const).filter(
    (variable) => differentialIn.includes(variable) || !hasRange(settings, variable),
  );
  const bins = settings.bins.map(
    (bin): Bin => ({
      limits: [bin.mass, bin.rapidity],
      normalisation: divided.reduce((product, variable) => product * (bin[variable][1] - bin[variable][0] || 1), 1),
    }),
  );
  const channels = channelPreset(boson, { ckm: electroweak.ckm });
  const name = ['sigma', `dsigma/d${divided[0] === 'mass' ? 'M' : 'Y'}`, 'd2sigma/dM/dY'][divided.length];
  return {
    bins,
    orders: order === 'LO' ? ORDERS.slice(0, 1) : ORDERS,
    channels,
    convolutions: beams,
    energy,
    labels: {
      dimensions: [
        { name: 'M', unit: 'GeV' },
        { name: 'Y', unit: '' },
      ],
      value: { name, unit: divided.includes('mass') ? 'pb/GeV' : 'pb' },
    },
    metadata: {
      description: `Drell-Yan (${NAMES[boson]}, one lepton flavour, no lepton cuts) at ${order} QCD, sqrt(s) = ${energy} GeV`,
    },
  };
}

/** Maps (0, 1) to a mass range, densely near the pole and like a logarithm away from it. Gives M and dM/du. */
export function massMap(
  [low, top]: readonly [number, number],
  energy: number,
  pole: number,
  width: number,
): (u: number) => [number, number] {
  if (low === top) return () => [low, 1];
  const spread = width / (2 * pole);
  const [from, to] = [low, Math.min(top, energy)].map((mass) => Math.asinh(Math.log(mass / pole) / spread));
  return (u) => {
    const t = from + u * (to - from);
    const mass = pole * Math.exp(spread * Math.sinh(t));
    return [mass, mass * spread * Math.cosh(t) * (to - from)];
  };
}

/** Lepton pairs from a photon or Z, a W+ or a W-, at LO or NLO QCD with five massless flavours. A bin is a region. */
export function drellYan(given: DrellYanSettings): Process {
  const settings = resolveSettings(given);
  const { boson, energy, order, bins, scaleFactor, electroweak } = settings;
  const neutral = boson === 'gamma-z';
  const [pole, width] = neutral ? [electroweak.mZ, electroweak.widthZ] : [electroweak.mW, electroweak.widthW];
  const massMaps = bins.map(({ mass }) => massMap(mass, energy, pole, width));
  const rapidityAxis = Number(hasRange(settings, 'mass'));
  const emissionAxis = rapidityAxis + Number(hasRange(settings, 'rapidity'));
  const x = new Float64Array(2);

  const generate = (point: Float64Array, emit: Emit, bin: number): void => {
    const [mass, massJacobian] = massMaps[bin](point[0]);
    const most = Math.log(energy / mass);
    const [low, high] = bins[bin].rapidity;
    const span = low === high ? 1 : Math.min(high, most) - Math.max(low, -most);
    const rapidity = low === high ? low : Math.max(low, -most) + point[rapidityAxis] * span;
    const a = Math.exp(rapidity - most);
    const b = Math.exp(-rapidity - most);
    if (!(span > 0 && a < 1 && b < 1)) return;

    const mass2 = mass * mass;
    const born =
      (GEV2_TO_PB * 8 * Math.PI * electroweak.alpha ** 2 * massJacobian * span) / (9 * mass * energy * energy);
    const strengths = neutral
      ? [true, false].map((up) => neutralStrength(electroweak, up, mass2))
      : [chargedStrength(electroweak, mass2)];
    const scale2 = scaleFactor * scaleFactor * mass2;
    const add: AddTerm = (index, channel, x1, x2, weight) => {
      if (x1 >= 1 || x2 >= 1) return;
      x[0] = x1;
      x[1] = x2;
      for (let pair = 0; pair < strengths.length; pair++) {
        emit({
          bin,
          order: index,
          channel: CHANNELS_OF_A_PAIR * pair + channel,
          x,
          scale2,
          weight: born * strengths[pair] * weight,
        });
      }
    };
    add(LO, 0, a, b, 1);
    if (order === 'NLO')
      addCorrections(QUARK_FUSION, a, b, -2 * Math.log(scaleFactor), point[emissionAxis], point[emissionAxis + 1], add);
  };
  const dimensions = Math.max(1, emissionAxis + (order === 'NLO' ? 2 : 0));
  return { name: 'drell-yan', grid: gridOf(settings), dimensions, regions: bins.length, settings, generate };
}
