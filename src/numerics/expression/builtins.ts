import { erf } from '../error-function.js';

export const CONSTANTS: ReadonlyMap<string, number> = new Map([['pi', Math.PI]]);

/** `log` is the natural logarithm. */
export const UNARY: ReadonlyMap<string, (a: number) => number> = new Map(
  Object.entries({
    abs: Math.abs,
    sqrt: Math.sqrt,
    exp: Math.exp,
    ln: Math.log,
    log: Math.log,
    log10: Math.log10,
    sin: Math.sin,
    cos: Math.cos,
    tan: Math.tan,
    asin: Math.asin,
    acos: Math.acos,
    atan: Math.atan,
    sinh: Math.sinh,
    cosh: Math.cosh,
    tanh: Math.tanh,
    erf,
  }),
);

export const BINARY: ReadonlyMap<string, (a: number, b: number) => number> = new Map(
  Object.entries({ min: Math.min, max: Math.max, pow: Math.pow, atan2: Math.atan2 }),
);
