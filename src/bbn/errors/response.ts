import { visitAdjoint } from '../../numerics/stiff/adjoint.js';
import { rateNames, scaleRate } from '../rate-names.js';
import { MOST_FACTOR, type Variations } from './variations.js';

/** How the observables react to each rate and, last, to the neutron's lifetime. Both arrays are [source][observable]. */
export interface Response {
  readonly sources: readonly string[];
  /** The relative change when the source alone is one standard deviation higher. */
  readonly shifts: Float64Array;
  /** d ln observable / d ln source */
  readonly sensitivities: Float64Array;
}

/** The first order of a shift is kept where the next one, estimated as the shift times the error, lies below this. */
const NEGLIGIBLE = 2e-6;

/** The first order in every rate at once, from the adjoint equations. `sizes` bounds each second order. */
function linearResponse(variations: Variations): Response & { sizes: Float64Array } {
  const { model, base, values, rates } = variations;
  const { kinetics, observer, settings } = model;
  const width = values.length;
  const [shifts, sensitivities] = [new Float64Array((rates + 1) * width), new Float64Array((rates + 1) * width)];
  const sizes = new Float64Array(rates + 1);
  const gain = new Float64Array(width);
  const relative = observer
    .gradients(base.y)
    .map((slope, k) => (values[k % width] > 0 ? slope / values[k % width] : 0));
  visitAdjoint(model.systemOf(variations.central), base, relative, (logA, y, weights) => {
    const stage = variations.stage(logA);
    for (let rate = 0; rate < rates; rate++) {
      const channel = Math.max(0, rate - 1);
      const forward = rate === 1 ? 0 : kinetics.flux(stage.k, y, 2 * channel);
      const flux = forward - (rate === 0 ? 0 : kinetics.flux(stage.k, y, 2 * channel + 1));
      kinetics.gain(weights, channel, gain);
      let largest = 0;
      for (let j = 0; j < width; j++) largest = Math.max(largest, Math.abs(gain[j] * flux));
      if (largest < 1e-14) continue;
      const error = Math.min(MOST_FACTOR, variations.bound(rate, stage, 1)) - 1;
      sizes[rate] += largest * error * error;
      for (let j = 0; j < width; j++) {
        sensitivities[rate * width + j] += gain[j] * flux;
        shifts[rate * width + j] += gain[j] * flux * error;
      }
    }
  });
  const error = settings.lifetimeError / settings.lifetime;
  for (let j = 0; j < width; j++) {
    const sensitivity = -sensitivities[j] - sensitivities[width + j];
    sensitivities[rates * width + j] = sensitivity;
    shifts[rates * width + j] = sensitivity * error;
    sizes[rates] = Math.max(sizes[rates], Math.abs(sensitivity) * error * error);
  }
  return { sources: [...rateNames(model.network), 'lifetime'], shifts, sensitivities, sizes };
}

/** With `exact`, each shift whose first order does not suffice is taken from a solve of its own. */
export function responseOf(variations: Variations, exact: boolean): Response {
  const { sizes, ...response } = linearResponse(variations);
  const { values, rates, model } = variations;
  const longerLife = 1 / (1 + model.settings.lifetimeError / model.settings.lifetime);
  for (let source = 0; exact && source <= rates; source++) {
    if (sizes[source] < NEGLIGIBLE) continue;
    const shifted = variations.solve((k, stage) => {
      if (source < rates) scaleRate(k, source, Math.min(MOST_FACTOR, variations.bound(source, stage, 1)));
      else for (const direction of [0, 1]) scaleRate(k, direction, longerLife);
    });
    response.shifts.set(
      shifted.map((value, j) => (values[j] > 0 ? value / values[j] - 1 : 0)),
      source * values.length,
    );
  }
  return response;
}
