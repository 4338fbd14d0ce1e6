import type { SignalReport } from '../../../schemas/signals.js';
import type { ModelPoint } from '../../../src/relic/model/point.js';
import { foldSlices, slicesOf } from '../../../src/relic/signals/collider/hadronic.js';
import { invisibleWidths } from '../../../src/relic/signals/collider/invisible.js';
import { colliderOf, LEAST_MASS, newFinalStates, thresholdOf } from '../../../src/relic/signals/collider/settings.js';
import type { Draft } from './setting.js';

/** The invisible widths, and if they are asked for, the cross sections of the new particles. */
export function colliderPart(
  point: ModelPoint,
  { setting, notices, attempt }: Draft,
): Pick<SignalReport, 'invisible' | 'collider'> {
  const { offShell, collider: asked } = setting.options;
  const invisible = invisibleWidths(point, { offShell });
  if (asked === undefined) return { invisible };
  const { energy, pdf } = asked;
  const processes = newFinalStates(point, energy).flatMap((final) => {
    if (
      thresholdOf(
        point,
        final.split(',').map((name) => point.model.particle(name)),
        0,
      ) < LEAST_MASS
    ) {
      notices.push(`The final state ${final} is skipped: below ${LEAST_MASS} GeV there are no partons.`);
      return [];
    }
    const crossSection = attempt(`The final state ${final}`, () => {
      const collider = colliderOf(point, { energy, final });
      return foldSlices(slicesOf(point, collider, { offShell, onWarning: setting.warn }), collider, pdf)[0];
    });
    return crossSection ? [{ final, crossSection }] : [];
  });
  return { invisible, collider: { energy, processes: processes.sort((a, b) => b.crossSection - a.crossSection) } };
}
