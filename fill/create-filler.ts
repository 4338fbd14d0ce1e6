import { InputError } from '../src/errors.js';
import { type ChannelPreset, channelPreset } from '../src/grid/channel-presets.js';
import { checkedGrid, createHeader, type GridHeaderInput, HEADER_KEYS, headerOf } from '../src/grid/create-grid.js';
import type { Grid, GridHeader } from '../src/grid/grid.js';
import { refuseUnknownKeys } from '../src/wording.js';
import { type AxesOptions, type AxisRequest, axisRequests, checkAxis, withDefaults } from './axis-options.js';
import { Filler, type FillerOptions } from './filler.js';
import { Integrand } from './integrand.js';

/** What a grid is to hold. */
export interface GridSettings extends Omit<GridHeaderInput, 'channels' | 'directSum' | 'filling'> {
  readonly channels: GridHeaderInput['channels'] | ChannelPreset;
}

export interface FillerSettings extends GridSettings, FillerOptions {
  readonly axes?: AxesOptions;
}

const OPTION_KEYS = ['reference', 'onWarning'];
const GRID_KEYS = [...HEADER_KEYS].filter((key) => key !== 'directSum' && key !== 'filling');

export function readSettings(settings: FillerSettings): {
  header: GridHeader;
  requests: AxisRequest[];
  options: FillerOptions;
} {
  refuseUnknownKeys(settings, new Set([...GRID_KEYS, ...OPTION_KEYS, 'axes']), 'A filler');
  const { axes, reference, onWarning, channels, ...rest } = settings;
  const header = createHeader({ ...rest, channels: typeof channels === 'string' ? channelPreset(channels) : channels });
  return { header, requests: axisRequests(header, axes), options: { reference, onWarning } };
}

/** A filler with the same axes in every bin. */
export function createFiller(settings: FillerSettings): Filler {
  const { header, requests, options } = readSettings(settings);
  const axes = requests.map((request) => checkAxis(withDefaults(request), request.path));
  return new Filler(
    header,
    header.bins.map(() => axes),
    options,
  );
}

/** A filler that goes on from a grid that a filler made. A direct sum is carried on only if its PDF is given again. */
export function resumeFiller(given: Grid, options: FillerOptions = {}): Filler {
  refuseUnknownKeys(options, new Set(OPTION_KEYS), 'resumeFiller');
  const grid = checkedGrid(given);
  const { filling, directSum, ...header } = headerOf(grid);
  const count = grid.scales.axes + grid.convolutions.length;
  if (filling === undefined || filling.bins.some(({ axes }) => axes.length !== count)) {
    throw new InputError(
      'INVALID_GRID',
      'The grid has no record of its axes, so filling cannot go on. Only a grid from a gridfold filler has one.',
    );
  }
  const name = options.reference === undefined ? undefined : new Integrand(header, options.reference).name;
  if (name !== directSum?.pdf) {
    const remedy = directSum === undefined ? 'Leave the reference out.' : 'Give that PDF as the reference.';
    const has = directSum === undefined ? 'no direct sum' : `a direct sum with ${directSum.pdf}`;
    throw new InputError(
      'SETTINGS_MISMATCH',
      `The grid has ${has}, and the reference is ${name ?? 'missing'}. ${remedy}`,
    );
  }
  const axes = filling.bins.map((bin, index) =>
    bin.axes.map((axis, k) => checkAxis(axis, ['filling', 'bins', index, 'axes', k])),
  );
  const filler = new Filler(header, axes, options);
  filler.load(grid);
  return filler;
}
