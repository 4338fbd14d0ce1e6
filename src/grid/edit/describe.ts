import { invalidArgument, UnsupportedError } from '../../errors.js';
import { withoutUndefined } from '../../options.js';
import { quote, refuseUnknownKeys } from '../../wording.js';
import { checkedGrid, revised } from '../create-grid.js';
import type { Grid, Labels } from '../grid.js';
import { unknownName } from '../masks.js';
import { type FormName, namedForm, type ScaleForm } from '../scale-forms.js';
import { edited } from './edited.js';

/** Facts about a grid that its file may have lacked. */
export interface Properties {
  readonly labels?: Labels;
  /** √s in GeV. */
  readonly energy?: number;
  /** The number of events over which all weights are an average. */
  readonly events?: number;
  readonly folded?: boolean;
}

/** Sets keys of the metadata; null takes one away. */
export function setMetadata(given: Grid, changes: Readonly<Record<string, string | null>>): Grid {
  const grid = checkedGrid(given);
  const metadata = new Map(Object.entries(grid.metadata));
  const steps = Object.entries(changes ?? {}).map(([key, text]) => {
    if (text === null) {
      if (!metadata.delete(key)) throw unknownName('metadata key', key, Object.keys(grid.metadata));
      return `removed the key ${key}`;
    }
    // JSON readers drop the second of these names.
    if (key === '' || key === '__proto__') throw invalidArgument(`${quote(key)} cannot be a key. Choose another.`);
    if (typeof text !== 'string') throw invalidArgument(`The key ${key} takes text or null, not ${quote(text)}.`);
    metadata.set(key, text);
    return `set the key ${key}`;
  });
  return steps.length === 0 ? grid : revised(grid, steps.join(', '), { metadata: Object.fromEntries(metadata) });
}

export function setProperties(given: Grid, properties: Properties): Grid {
  refuseUnknownKeys(properties, new Set(['labels', 'energy', 'events', 'folded']), 'setProperties');
  const grid = checkedGrid(given);
  const stated = withoutUndefined(properties);
  const { events, ...rest } = stated;
  if (events !== undefined && !(events > 0 && events < Infinity))
    throw invalidArgument(`events must be a positive number, not ${quote(events)}.`);
  if (rest.folded !== undefined && typeof rest.folded !== 'boolean')
    throw invalidArgument(`folded must be true or false, not ${quote(rest.folded)}.`);
  const steps = Object.entries(stated).map(([name, value]) =>
    name === 'labels' ? 'set the labels' : `set ${name} to ${value}`,
  );
  const counts = events === undefined ? {} : { events: grid.orders.map(() => grid.bins.map(() => events)) };
  return steps.length === 0 ? grid : revised(grid, steps.join(', '), { ...rest, ...counts });
}

/** Changes the forms that a flexible-scale grid takes by default, and with which it is exported. The choice stays free. */
export function setScaleForms(
  given: Grid,
  forms: { readonly muR?: FormName | (string & {}); readonly muF?: FormName | (string & {}) },
): Grid {
  refuseUnknownKeys(forms, new Set(['muR', 'muF']), 'setScaleForms');
  const grid = checkedGrid(given);
  const { scales } = grid;
  const steps = Object.entries(withoutUndefined(forms)).map(([name, form]) => `set ${name} to ${form}`);
  if (steps.length === 0) return grid;
  if (!scales.absoluteLogarithms || (forms.muF !== undefined && scales.frozen?.includes('xiF')))
    throw new UnsupportedError(
      'SCALE_VARIATION',
      'The form of that scale is fixed in the weights of this grid; only a flexible-scale table leaves it free.',
    );
  const chosen = (name: string | undefined, old: ScaleForm | null): ScaleForm | null =>
    name === undefined ? old : namedForm(name, scales.axes);
  return edited(grid, steps.join(', '), {
    scales: {
      ...scales,
      renormalisation: chosen(forms.muR, scales.renormalisation),
      factorisation: chosen(forms.muF, scales.factorisation),
    },
    directSum: undefined,
  });
}
