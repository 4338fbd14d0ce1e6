import { InputError } from '../../errors.js';
import { createTable, indexAxis, requireSettings, type Table } from '../../grid/table.js';
import { VERSION } from '../../version.js';
import { activeNodes, cellCount, type SplinePatch } from './patch.js';
import { Spline, type SplineOptions } from './spline.js';

export const SPLINE_KIND = 'spline';

/** A table of the kind `spline`. Region r has the axis `t<r>` and the array `coefficients<r>`. */
export function splineToTable({ data: { patches, energy, errorEstimate, metadata } }: Spline): Table {
  const axes: Record<string, Float64Array> = {
    y: patches[0].y,
    yCell: indexAxis(cellCount(patches[0].y)),
    power: indexAxis(4),
  };
  for (const [r, { t }] of patches.entries())
    Object.assign(axes, { [`t${r}`]: t, [`tCell${r}`]: indexAxis(cellCount(t)) });
  return createTable({
    kind: SPLINE_KIND,
    settings: { regions: patches.length, energy: energy ?? null, errorEstimate: errorEstimate ?? null },
    axes,
    arrays: Object.fromEntries(
      patches.map(({ coefficients }, r) => [
        `coefficients${r}`,
        { axes: ['yCell', `tCell${r}`, 'power', 'power'], values: coefficients },
      ]),
    ),
    metadata,
    provenance: { history: [`a cubic spline, made by gridfold ${VERSION}`] },
  });
}

export function splineFromTable(table: Table, options?: SplineOptions): Spline {
  requireSettings(table, SPLINE_KIND, {});
  const { settings, axes, arrays, metadata } = table;
  const [energy, errorEstimate] = [settings.energy, settings.errorEstimate].map((value) =>
    typeof value === 'number' ? value : undefined,
  );
  const rises = (nodes?: Float64Array): boolean => nodes?.every((node, k) => k === 0 || node > nodes[k - 1]) ?? false;
  const patches = Array.from(
    { length: Math.max(1, Math.min(Number(settings.regions) || 0, Object.keys(axes).length)) },
    (_, r): SplinePatch => {
      const [y, t, coefficients] = [axes.y, axes[`t${r}`], arrays[`coefficients${r}`]?.values];
      if (!rises(y) || !rises(t) || coefficients?.length !== 16 * cellCount(y) * cellCount(t)) {
        throw new InputError(
          'INVALID_TABLE',
          `The spline table is not sound: region ${r} lacks its nodes or its coefficients.`,
        );
      }
      return { y, t, active: activeNodes(y, t, 2 * Math.log(energy ?? Infinity)), coefficients };
    },
  );
  return new Spline({ patches, energy, errorEstimate, metadata }, options);
}
