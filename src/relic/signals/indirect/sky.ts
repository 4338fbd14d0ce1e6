import { edgesWithin } from '../curve.js';
import { demand, knownKeys, type Path } from '../settings.js';

/** In radians: a cone of this half angle, or one line of sight, at an angle from the Galactic centre; or a rectangle. */
export type SkyRegion =
  | { readonly angle?: number; readonly cone?: number }
  | { readonly longitude: readonly [number, number]; readonly latitude: readonly [number, number] };

/** A region, as the rings about the Galactic centre meet it. */
export interface Rings {
  /** sr. It is 0 for one line of sight. */
  readonly solidAngle: number;
  /** The angles from the centre at which the region starts, changes its form, and ends. */
  readonly edges: readonly number[];
  /** The radians of the ring at this angle that lie inside. */
  arc(angle: number): number;
}

const TURN = 2 * Math.PI;
/** Angles are typed with few digits. */
const ROUNDED = 1 + 1e-4;

function coneRings(centre: number, cone: number): Rings {
  if (cone === 0) return { solidAngle: 0, edges: [centre], arc: () => 0 };
  const edges = edgesWithin(Math.max(0, centre - cone), Math.min(Math.PI, centre + cone), [
    cone - centre,
    TURN - centre - cone,
  ]);
  return {
    solidAngle: 2 * TURN * Math.sin(cone / 2) ** 2,
    edges,
    arc(angle) {
      // The haversine law, which keeps its digits for a narrow cone.
      const share =
        (Math.sin((cone + angle - centre) / 2) * Math.sin((cone - angle + centre) / 2)) /
        (Math.sin(angle) * Math.sin(centre));
      return share >= 1 ? TURN : share > 0 ? 4 * Math.asin(Math.sqrt(share)) : 0;
    },
  };
}

function rectangleRings([west, east]: readonly number[], [south, north]: readonly number[]): Rings {
  const contains = (l: number, b: number): boolean =>
    b >= south && b <= north && (((l - west) % TURN) + TURN) % TURN <= east - west;
  const marks = [west, east, 0, Math.PI].flatMap((l) =>
    [south, north, 0].flatMap((b) => {
      const isOwn = (l === west || l === east || contains(l, south)) && b >= south && b <= north;
      return isOwn ? [Math.atan2(Math.hypot(Math.cos(b) * Math.sin(l), Math.sin(b)), Math.cos(b) * Math.cos(l))] : [];
    }),
  );
  return {
    solidAngle: (east - west) * (Math.sin(north) - Math.sin(south)),
    edges: edgesWithin(Math.min(...marks), Math.max(...marks), marks),
    arc(angle) {
      // A point of the ring is (cos ψ, sin ψ cos α, sin ψ sin α).
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const crossings = [
        ...[south, north].map((b) => Math.asin(Math.sin(b) / sin)).flatMap((turn) => [turn, Math.PI - turn]),
        ...[west, east].map((l) => Math.acos((Math.tan(l) * cos) / sin)).flatMap((turn) => [turn, -turn]),
      ];
      const turns = edgesWithin(
        0,
        TURN,
        crossings.filter(Number.isFinite).map((turn) => (turn + TURN) % TURN),
      );
      return turns.slice(1).reduce((sum, end, k) => {
        const middle = (turns[k] + end) / 2;
        return (
          sum +
          (contains(Math.atan2(sin * Math.cos(middle), cos), Math.asin(sin * Math.sin(middle))) ? end - turns[k] : 0)
        );
      }, 0);
    },
  };
}

export function ringsOf(region: SkyRegion, path: Path = ['sky']): Rings {
  knownKeys(region, ['angle', 'cone', 'longitude', 'latitude'], path);
  if (!('longitude' in region || 'latitude' in region)) {
    const [angle, cone] = (['angle', 'cone'] as const).map((key) => {
      const value = region[key] ?? 0;
      demand(value >= 0 && value <= ROUNDED * Math.PI, [...path, key], value, 'in radians, from 0 to π');
      return Math.min(value, Math.PI);
    });
    return coneRings(angle, cone);
  }
  knownKeys(region, ['longitude', 'latitude'], path);
  const { longitude, latitude } = region as Extract<SkyRegion, { longitude: unknown }>;
  const rises = (range: readonly number[]): boolean =>
    Array.isArray(range) && range.length === 2 && range[0] < range[1];
  demand(
    rises(longitude) && longitude[1] - longitude[0] <= ROUNDED * TURN,
    [...path, 'longitude'],
    longitude,
    'a rising range in radians, of at most 2π',
  );
  demand(
    rises(latitude) && latitude.every((b) => 2 * Math.abs(b) <= ROUNDED * Math.PI),
    [...path, 'latitude'],
    latitude,
    'a rising range in radians, within ±π/2',
  );
  return rectangleRings(
    [longitude[0], Math.min(longitude[1], longitude[0] + TURN)],
    latitude.map((b) => Math.max(-Math.PI / 2, Math.min(Math.PI / 2, b))),
  );
}

/** The least and the largest value of each angle, in degrees. */
const DEGREES: Readonly<Record<string, readonly [number, number]>> = {
  angle: [0, 180],
  cone: [0, 180],
  longitude: [-360, 360],
  latitude: [-90, 90],
};

/** A region whose angles are given in degrees. */
export function regionInDegrees(
  region: Readonly<Record<string, number | readonly number[] | undefined>>,
  path: Path = ['sky'],
): SkyRegion {
  knownKeys(region, Object.keys(DEGREES), path);
  const entries = Object.entries(region).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const [[least, most], list] = [DEGREES[key], [value].flat()];
    const isSound = list.every(
      (each, k) => each >= least && each <= most && !(each <= list[k - 1] || each > list[0] + 360),
    );
    demand(
      isSound,
      [...path, key],
      value,
      `in degrees, ${list.length > 1 ? 'rising by at most 360, ' : ''}from ${least} to ${most}`,
    );
    const radians = list.map((degrees) => Math.PI * (degrees / 180));
    return [[key, typeof value === 'number' ? radians[0] : radians]];
  });
  return Object.fromEntries(entries);
}
