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
import { loadPoint } from './load.js';
import { fillThermalWeights } from './thermal-weights.js';

export interface FilledChannels {
  readonly table: Table;
  /** The point and the options of the card, for a direct solution to compare with. */
  readonly point: ModelPoint;
  readonly options: RateOptions;
}

const TEXT_KEYS = new Set(['kind', 'model', 'par', 'slha', 'couplings', 'sectors', 'feeble', 'exclude']);

function blamingCard<T>(card: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof GridfoldError && error.code === 'INVALID_ARGUMENT')
      throw new InputError('INVALID_CARD', `${card}: ${error.message}`);
    throw error;
  }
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
  const beside = (path: string): string => (isAbsolute(path) ? path : join(dirname(card), path));
  const name = existsSync(beside(model)) || /[\\/]/.test(model) ? beside(model) : model;
  return blamingCard(card, () => {
    const point = loadPoint(name, {
      par: par && beside(par),
      slha: slha && beside(slha),
      slhaWidths,
      set,
      pin,
      onWarning,
    });
    const options = { ...rest, onWarning };
    return { table: fillChannelTable(point, { ...options, couplings, lowestX }), point, options };
  });
}

/** Fills the table of a card of the kind `thermal-weights`. */
export function fillThermalCard(card: string): Table {
  const { kind: _, ...options } = readCard(card, thermalCardSchema, TEXT_KEYS).settings;
  return blamingCard(card, () => fillThermalWeights(options));
}
