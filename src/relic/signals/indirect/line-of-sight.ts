import { integrate } from '../../../numerics/quadrature.js';
import { CM_PER_KPC } from '../../units.js';
import { type Emission, type Halo, powerTail, requireHalo } from './halo.js';
import { type Rings, ringsOf, type SkyRegion } from './sky.js';

/** Over the Sun's distance: beyond these radii a profile goes on as a power. */
const [INNERMOST, OUTERMOST] = [1e-12, 1e6];
/** The same for the angle of a region that holds the centre, over that of its first edge. */
const NARROWEST = 1e-7;
const SETTINGS = { relative: 1e-8, name: 'The line of sight' };

/** ∫ source dl in kpc, from the Sun to infinity. */
function alongRay(source: (r: number) => number, sun: number, angle: number): number {
  const far = OUTERMOST * sun;
  const inLog = (r: number): number => r * source(r);
  const beyond = powerTail(inLog(far), inLog(far / Math.E), 1, 'edge');
  const marks = [sun / 30, sun, 5 * sun, 100 * sun];
  const radial = (from: number, to: number): number =>
    integrate((u) => inLog(Math.exp(u)), Math.log(from), Math.log(to), { ...SETTINGS, breaks: marks.map(Math.log) });
  const closest = sun * Math.sin(angle);
  if (angle > Math.PI - 1e-6) return radial(sun, far) + beyond;
  if (angle === 0) {
    const near = INNERMOST * sun;
    return (
      2 * (radial(near, sun) + powerTail(inLog(near), inLog(near * Math.E), 1, 'centre')) + radial(sun, far) + beyond
    );
  }
  // r = closest cosh t spreads the nearest approach and the far tail alike.
  const [start, end] = [-Math.asinh(1 / Math.tan(angle)), Math.acosh(far / closest)];
  const breaks = [0, ...marks.filter((r) => r > closest).map((r) => Math.acosh(r / closest))];
  return integrate((t) => inLog(closest * Math.cosh(t)), start, end, { ...SETTINGS, breaks }) + beyond;
}

/** ∫ value dΩ over a region, for a value that depends on the angle from the centre. */
function overRings({ edges, arc }: Rings, value: (angle: number) => number): number {
  const ring = (angle: number): number => Math.sin(angle) * arc(angle) * value(angle);
  const settings = { ...SETTINGS, relative: 1e-6 };
  let sum = 0;
  for (let k = 1; k < edges.length; k++) {
    let low = edges[k - 1];
    if (low === 0) {
      low = edges[k] / 2;
      const inLog = (u: number): number => Math.exp(u) * ring(Math.exp(u));
      const least = Math.log(NARROWEST * low);
      sum += powerTail(inLog(least), inLog(least + 1), 1, 'centre') + integrate(inLog, least, Math.log(low), settings);
    }
    // The arc opens as a root at each edge, which the cosine takes out.
    const half = (edges[k] - low) / 2;
    sum += integrate((t) => half * Math.sin(t) * ring(low + 2 * half * Math.sin(t / 2) ** 2), 0, Math.PI, {
      ...settings,
      absolute: 1e-7 * sum,
    });
  }
  return sum;
}

export function sightIntegral(halo: Halo, region: SkyRegion, emission: Emission): number {
  requireHalo(halo, emission);
  const rings = ringsOf(region);
  const along = (angle: number): number => alongRay(halo[emission], halo.sunDistance, angle);
  return CM_PER_KPC * (rings.solidAngle === 0 ? along(rings.edges[0]) : overRings(rings, along));
}

/** J = ∫ dΩ ∫ ⟨ρ²⟩ dl in GeV² sr/cm⁵. For one line of sight, it is per steradian. */
export function jFactor(halo: Halo, region: SkyRegion): number {
  return sightIntegral(halo, region, 'annihilation');
}

/** D = ∫ dΩ ∫ ρ dl in GeV sr/cm², for decays. For one line of sight, it is per steradian. */
export function dFactor(halo: Halo, region: SkyRegion): number {
  return sightIntegral(halo, region, 'decay');
}

/** In steradians; 0 for one line of sight. */
export function solidAngle(region: SkyRegion): number {
  return ringsOf(region).solidAngle;
}
