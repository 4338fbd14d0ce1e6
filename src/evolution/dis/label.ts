import type { Label } from '../../grid/grid.js';
import type { DisSettings } from './settings.js';

export function disLabel({ observable }: Pick<DisSettings, 'observable'>): Label {
  if (observable === 'differential') return { name: 'd2sigma/dx/dQ2', unit: 'pb/GeV^2' };
  return { name: observable === 'reduced' ? 'reduced cross section' : observable, unit: '' };
}
