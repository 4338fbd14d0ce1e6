import { addConvert } from '../convert.js';
import { addConvolve } from '../convolve.js';
import { addInfo } from '../info.js';
import type { CommandGroup } from './group.js';

export const gridsGroup: CommandGroup = { heading: 'Grids:', commands: [addConvolve, addConvert, addInfo] };
