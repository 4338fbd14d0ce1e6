import { PARTONS } from '../../pdf/error-measure.js';
import type { WarningHandler } from '../../warnings.js';
import { laneCount, toPartons } from '../dglap/basis.js';
import { type EvolutionInput, Input, isPdf } from '../dglap/input.js';
import type { PartonsAt } from '../dglap/parameterisation.js';
import { gridFor } from '../dglap/refine.js';
import { type Stop, type Theory, theoryOf } from '../dglap/theory.js';
import { transportDensities } from '../dglap/transport.js';

const TOLERANCE = 1e-7;

/** The single densities under a product or a splitting. A PDF is taken as it is; other inputs are evolved from mu0. */
export function densitiesAt(
  source: EvolutionInput,
  theory: Theory,
  stop: Stop,
  xMin: number,
  onWarning: WarningHandler,
): PartonsAt {
  if (isPdf(source)) {
    // A set changes its flavours at its own thresholds, so the quarks that it has too many are left out in silence.
    const input = new Input(
      source,
      theoryOf({ ...theory.settings, mu0: Math.sqrt(stop.q2), inputFlavours: stop.nf }),
      () => {},
    );
    return (x, out) => input.partons(x, out.fill(0));
  }
  const input = new Input(source, theory, onWarning);
  if (stop.q2 === theory.start.q2 && stop.nf === theory.start.nf) return (x, out) => input.partons(x, out.fill(0));
  const grid = gridFor(xMin, TOLERANCE);
  const [{ values }] = transportDensities(theory, input.densities(grid), [stop], TOLERANCE);
  const [lanes, weights] = [new Float64Array(laneCount(stop.nf)), new Float64Array(Math.max(...grid.degrees) + 1)];
  return (x, out) => {
    const subgrid = grid.subgridAt(x);
    grid.subgrids[subgrid].weights(Math.log(x), weights);
    for (let lane = 0; lane < lanes.length; lane++) {
      let sum = 0;
      for (let k = 0, at = lane * grid.stride + grid.firsts[subgrid]; k <= grid.degrees[subgrid]; k++)
        sum += weights[k] * values[at + k];
      lanes[lane] = sum;
    }
    toPartons(lanes, 0, 1, stop.nf, out.fill(0), PARTONS.indexOf(21));
  };
}
