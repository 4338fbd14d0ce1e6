// AssemblyScript. The contract is that of ../row-parser.ts. Addresses are in bytes.
// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers.

declare function parseSlowly(start: usize, end: usize): f64;

/** The value of eight digits, of which the first is in the lowest byte. */
function eightDigits(digits: u64): u64 {
  const pairs = ((digits * 2561) >> 8) & 0x00ff00ff00ff00ff;
  const fours = ((pairs * 6553601) >> 16) & 0x0000ffff0000ffff;
  return (fours * 42949672960001) >> 32;
}

/** How many of eight bytes, each less the code of 0, are digits before the first that is none. */
function digitCount(word: u64): usize {
  return <usize>(ctz<u64>((word | (word + 0x0606060606060606)) & 0xf0f0f0f0f0f0f0f0) >> 3);
}

function isBlank(at: usize): bool {
  return load<u8>(at) === 32 || load<u8>(at) === 9;
}

export function parseRows(start: usize, outer: i32, inner: i32, columns: i32, powers: usize, out: usize): usize {
  const rowBytes = (<usize>columns) << 3;
  let at = start;
  for (let row = 0; row < outer * inner; row++) {
    let to = out + rowBytes * <usize>((row % inner) * outer + row / inner);
    for (const end = to + rowBytes; to < end; to += 8) {
      while (isBlank(at)) at++;
      const first = at;
      const negative = load<u8>(at) === 45;
      if (negative) at++;
      let mantissa = <u64>load<u8>(at) - 48;
      if (mantissa > 9 || load<u8>(at, 1) !== 46) return 0;
      at += 2;
      let decimals: usize = 0;
      for (let count: usize = 8; count === 8 && decimals < 24; ) {
        const word = load<u64>(at) ^ 0x3030303030303030;
        count = digitCount(word);
        // A branch, so that the next number need not wait for this count.
        if (count === 8) {
          mantissa = mantissa * 100000000 + eightDigits(word);
          at += 8;
          decimals += 8;
          if (load<u8>(at) > 57) break;
        } else if (count > 0) {
          mantissa = mantissa * <u64>load<f64>(powers + (count << 3)) + eightDigits(word << (<u64>(64 - (count << 3))));
          at += count;
          decimals += count;
        }
      }
      const sign = 44 - <i32>load<u8>(at, 1);
      const tens = <u32>load<u8>(at, 2) - 48;
      const ones = <u32>load<u8>(at, 3) - 48;
      if ((load<u8>(at) | 32) !== 101 || sign * sign !== 1 || tens > 9 || ones > 9 || load<u8>(at, 4) > 32) return 0;
      at += 4;
      const exponent = sign * <i32>(10 * tens + ones) - <i32>decimals;
      // One operation on two exact doubles rounds correctly.
      if (decimals <= 14 && exponent <= 0 && exponent >= -22) {
        const value = <f64>(<i64>mantissa) / load<f64>(powers - (exponent << 3));
        store<f64>(to, negative ? -value : value);
      } else store<f64>(to, parseSlowly(first, at));
    }
    while (isBlank(at)) at++;
    if (load<u8>(at) === 13) at++;
    if (load<u8>(at++) !== 10) return 0;
  }
  return at;
}
