import { addCompare } from '../fit/compare.js';
import { addFit } from '../fit/fit.js';
import { addProfile, addReweight } from '../fit/update.js';
import type { CommandGroup } from './group.js';

export const fittingGroup: CommandGroup = {
  heading: 'Data and fits:',
  commands: [addCompare, addFit, addProfile, addReweight],
};
