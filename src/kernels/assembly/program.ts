// AssemblyScript. The contracts are those of ../kernels.ts.
import { dot } from './dot';
import { integerAt } from './memory';
import { combine, outer } from './products';
import { panels, wideOuter } from './wide';

enum Operation {
  Combine = 0,
  Outer = 1,
  Dot = 2,
  WideOuter = 3,
}

export function run(stepList: i32, count: i32, skip: i32, lane: i32): void {
  for (let step = integerAt(stepList), left = count; left > 0; left--, step += 28) {
    if ((load<i32>(step, 4) & skip) !== 0) continue;
    const operation = load<i32>(step);
    const list = load<i32>(step, 8);
    const items = load<i32>(step, 12);
    const second = load<i32>(step, 16);
    const third = load<i32>(step, 20);
    const address = load<i32>(step, 24);
    if (operation === Operation.Combine) combine(list, items, lane);
    else if (operation === Operation.Outer) outer(list, items, second, third, address, lane);
    else if (operation === Operation.Dot) dot(list, items, second, address, skip, lane);
    else if (operation === Operation.WideOuter) wideOuter(list, items, second, third, address, lane);
    else panels(list, items, second, third, address, lane);
  }
}
