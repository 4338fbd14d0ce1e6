import type { MesonQuantity } from '../../schemas/chiral-names.js';
import { invalidArgument } from '../../src/errors.js';
import { plotChart } from '../plots/chart.js';
import type { Panel, PlotAxis } from '../plots/types.js';
import type { ChiralPoint } from './scan.js';

export type ScanVariable = 'mpi' | 'mk' | 'L' | 'mpiL';

const AXES: Readonly<Record<ScanVariable, PlotAxis>> = {
  mpi: { label: 'pion mass', unit: 'GeV' },
  mk: { label: 'kaon mass', unit: 'GeV' },
  L: { label: 'L', unit: '1/GeV' },
  mpiL: { label: 'pion mass × L' },
};
const MESONS = [
  ['pion', 'mpi', 'fpi'],
  ['kaon', 'mk', 'fk'],
  ['eta', 'meta', 'feta'],
] as const;

/** The relative corrections to the masses and decay constants along a scan, or in a box their relative shifts. */
export function plotChiralScan(points: readonly ChiralPoint[], along: ScanVariable): Promise<string> {
  const inBox = points.every(({ shifts }) => shifts !== undefined);
  if (points.length < 2 || !Object.hasOwn(AXES, along) || (along.endsWith('L') && !inBox)) {
    throw invalidArgument('A plot needs a scan of two points or more, along mpi, mk, or in a box along L or mpiL.');
  }
  const x = points.map(({ inputs: { mpi, mk }, L = 0 }) => ({ mpi, mk, L, mpiL: mpi * L })[along]);
  const panelOf = (isMass: boolean, label: string): Panel => {
    const series = MESONS.flatMap(([meson, mass, decay]) =>
      (['total', 'p4'] as const).map((sum) => {
        const quantity: MesonQuantity = isMass ? mass : decay;
        const y = points.map(({ inputs, parts, shifts }) => {
          const value = (inBox && shifts ? shifts : parts)[quantity][sum];
          return value / (isMass ? inputs[mass] ** 2 : inBox ? inputs.fpi : 1);
        });
        return { label: meson, x, y, dashed: sum === 'p4' };
      }),
    );
    return { y: { label }, series, guides: [0], height: 220 };
  };
  const labels = inBox ? ['shift of m², over m²', 'shift of F, over Fπ'] : ['correction to m², over m²', 'F/F₀ - 1'];
  return plotChart({
    title: `${inBox ? 'Finite-volume shifts' : 'Chiral corrections'} through p⁶ (solid) and at p⁴ (dashed)`,
    x: AXES[along],
    panels: [panelOf(true, labels[0]), panelOf(false, labels[1])],
  });
}
