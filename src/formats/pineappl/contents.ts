import type { Block, GridHeader } from '../../grid/grid.js';

/** What a file of either version holds. */
export interface Contents
  extends Pick<GridHeader, 'bins' | 'orders' | 'channels' | 'basis' | 'convolutions' | 'scales' | 'metadata'> {
  readonly blocks: readonly Block[];
  /** The (order, bin, channel) shape of the array of subgrids. */
  readonly shape: readonly number[];
}
