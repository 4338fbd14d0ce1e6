import { addCatalogue } from '../catalogue.js';
import { addCheck } from '../check.js';
import { addConvert } from '../convert.js';
import { addConvolve } from '../convolve.js';
import { addDiff } from '../diff.js';
import { addDoctor } from '../doctor.js';
import { addEdit } from '../edit.js';
import { addGradient, fillFk } from '../fk.js';
import { addInfo } from '../info.js';
import { addMerge } from '../merge.js';
import { addOptimise } from '../optimise.js';
import { addPlot } from '../plot.js';
import { addScan } from '../scan.js';
import type { CommandGroup } from './group.js';

export const gridsGroup: CommandGroup = {
  heading: 'Grids:',
  commands: [
    addConvolve,
    addScan,
    addPlot,
    addInfo,
    addConvert,
    addMerge,
    addOptimise,
    addEdit,
    addCheck,
    addDiff,
    addCatalogue,
    addGradient,
    addDoctor,
  ],
  cards: { fk: fillFk },
};
