// AssemblyScript. The contracts are those of ../kernels.ts.
import { addressAt, integerAt, realAt, twoProducts } from './memory';

export function gather(
  entryList: i32,
  count: i32,
  columns: i32,
  width: i32,
  stage: i32,
  knots: i32,
  gathered: i32,
): void {
  const base = realAt(stage);
  const step = realAt(columns);
  for (let entry = integerAt(entryList), left = count; left > 0; left--, entry += 20) {
    const row = realAt(knots) + addressAt(entry);
    const stride = addressAt(entry + 12) * <usize>width;
    let taps = base + addressAt(entry + 4);
    let offsets = base + integerAt(load<i32>(entry, 8));
    let first = realAt(gathered) + addressAt(entry + 16);
    for (const last = first + stride; first < last; first += realAt(width), taps += 32, offsets += 4) {
      const t0 = v128.load64_splat(taps);
      const t1 = v128.load64_splat(taps, 8);
      const t2 = v128.load64_splat(taps, 16);
      const t3 = v128.load64_splat(taps, 24);
      let at = row + addressAt(offsets);
      for (let out = first, end = at + step; at < end; at += 16, out += 2 * stride) {
        const low = twoProducts(t0, v128.load(at), t1, v128.load(at + step));
        const high = twoProducts(t2, v128.load(at + 2 * step), t3, v128.load(at + 3 * step));
        const value = f64x2.add(low, high);
        v128.store64_lane(out, value, 0);
        v128.store64_lane(out + stride, value, 1);
      }
    }
  }
}

export function blend(
  entryList: i32,
  count: i32,
  columnList: i32,
  flavours: i32,
  floor: f64,
  stage: i32,
  gathered: i32,
  lane: i32,
): void {
  const base = realAt(stage);
  const least = f64x2.splat(floor);
  for (let entry = integerAt(entryList), left = count; left > 0; left--, entry += 32) {
    const length = addressAt(entry + 4);
    const taps = base + addressAt(entry + 12);
    const t0 = v128.load64_splat(taps);
    const t1 = v128.load64_splat(taps, 8);
    const t2 = v128.load64_splat(taps, 16);
    const t3 = v128.load64_splat(taps, 24);
    const row0 = addressAt(entry + 16);
    const row1 = addressAt(entry + 20);
    const row2 = addressAt(entry + 24);
    const row3 = addressAt(entry + 28);
    let first = realAt(lane) + addressAt(entry);
    for (let f = 0; f < flavours; f++, first += length) {
      const column = load<i32>(integerAt(columnList + f));
      const end = first + length;
      if (column < 0) {
        for (let out = first; out < end; out += 16) v128.store(out, f64x2.splat(0));
        continue;
      }
      for (
        let out = first, at = realAt(gathered) + <usize>column * addressAt(entry + 8);
        out < end;
        out += 16, at += 16
      ) {
        const low = twoProducts(t0, v128.load(at + row0), t1, v128.load(at + row1));
        const high = twoProducts(t2, v128.load(at + row2), t3, v128.load(at + row3));
        v128.store(out, f64x2.pmax(f64x2.add(low, high), least));
      }
    }
  }
}
