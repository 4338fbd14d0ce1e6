import { addMoments, addSolve } from '../spectral/commands.js';
import type { CommandGroup } from './group.js';

export const spectralGroup: CommandGroup = {
  heading: 'Equations and exact moments:',
  commands: [addSolve, addMoments],
};
