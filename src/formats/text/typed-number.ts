const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?$/;

/** A number as people and Fortran write it, or undefined. */
export function typedNumber(text: string): number | undefined {
  const plain = text.replaceAll('\u2212', '-');
  const value = NUMBER.test(plain) ? Number(plain.replace(/d/i, 'e')) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}
