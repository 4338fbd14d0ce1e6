import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { channelCardSchema, thermalCardSchema } from '../../schemas/relic.js';
import { GridfoldError, InputError } from '../../src/errors.js';
import { readCard } from '../../src/formats/card.js';
import type { Table } from '../../src/grid/table.js';
import type { RateOptions } from '../../src/relic/abundance/model-network.js';
import type { ModelPoint } from '../../src/relic/model/point.js';
import type { WarningHandler } from '../../src/warnings.js';
import { fillChannelTable } from './channels.js';
import { type LoadPointOptions, loadPoint } from './load.js';
import { fillThermalWeights } from './thermal-weights.js';

export interface FilledChannels {
  readonly table: Table;
  /** The point and the options of the card, for a direct solution to compare with. */
  readonly point: ModelPoint;
  readonly options: RateOptions;
}

const TEXT_KEYS = new Set(['kind', 'model', 'par', 'slha', 'couplings', 'sectors', 'feeble', 'exclude']);

export function blamingCard<T>(card: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof GridfoldError && ['INVALID_ARGUMENT', 'INVALID_EXPRESSION'].includes(error.code))
      throw new InputError('INVALID_CARD', `${card}: ${error.message}`);
    throw error;
  }
}

/** Paths in a card start at the card. */
export const besideCard = (card: string, path: string): string => (isAbsolute(path) ? path : join(dirname(card), path));

export function pointOfCard(
  card: string,
  { model, par, slha, ...rest }: LoadPointOptions & { readonly model: string },
): ModelPoint {
  const name = existsSync(besideCard(card, model)) || /[\\/]/.test(model) ? besideCard(card, model) : model;
  return loadPoint(name, { ...rest, par: par && besideCard(card, par), slha: slha && besideCard(card, slha) });
}

/** Fills the table of a card of the kind `relic-channels`. */
export function fillChannelCard(
  card: string,
  { onWarning }: { readonly onWarning?: WarningHandler } = {},
): FilledChannels {
  const {
    kind: _,
    model,
    par,
    slha,
    slhaWidths,
    set,
    pin,
    couplings,
    lowestX,
    ...rest
  } = readCard(card, channelCardSchema, TEXT_KEYS).settings;
  return blamingCard(card, () => {
    const point = pointOfCard(card, { model, par, slha, slhaWidths, set, pin, onWarning });
    const options = { ...rest, onWarning };
    return { table: fillChannelTable(point, { ...options, couplings, lowestX }), point, options };
  });
}

/** Fills the table of a card of the kind `thermal-weights`. */
export function fillThermalCard(card: string): Table {
  const { kind: _, ...options } = readCard(card, thermalCardSchema, TEXT_KEYS).settings;
  return blamingCard(card, () => fillThermalWeights(options));
}
