/** The last index in [first, last] whose ascending knot is <= value, or `first` if there is none. */
export function lastAtOrBelow(knots: Float64Array, value: number, first = 0, last = knots.length - 1): number {
  let low = first;
  let high = last;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (knots[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
