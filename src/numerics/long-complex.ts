import { invalidArgument } from '../errors.js';
import { Complex } from './complex.js';
import { cos, exp, fromFixed, ONE, over, sin, times, toFixed } from './fixed-point.js';
import { quotientToNumber } from './rational.js';

type Operand = LongComplex | number;

/** A complex number in fixed point, with 154 decimal places. A double counts as the decimal that it prints as. */
export class LongComplex {
  constructor(
    readonly re: bigint,
    readonly im = 0n,
  ) {}

  static from(value: Operand | Complex): LongComplex {
    if (value instanceof LongComplex) return value;
    return typeof value === 'number'
      ? new LongComplex(toFixed(value))
      : new LongComplex(toFixed(value.re), toFixed(value.im));
  }

  plus(other: Operand): LongComplex {
    const { re, im } = LongComplex.from(other);
    return new LongComplex(this.re + re, this.im + im);
  }

  minus(other: Operand): LongComplex {
    const { re, im } = LongComplex.from(other);
    return new LongComplex(this.re - re, this.im - im);
  }

  times(other: Operand): LongComplex {
    const { re, im } = LongComplex.from(other);
    return new LongComplex(times(this.re * re - this.im * im, 1n), times(this.re * im + this.im * re, 1n));
  }

  over(other: Operand): LongComplex {
    const { re, im } = LongComplex.from(other);
    const square = re * re + im * im;
    if (square === 0n) throw invalidArgument('A complex number is divided by zero.');
    return new LongComplex(over(this.re * re + this.im * im, square), over(this.im * re - this.re * im, square));
  }

  exp(): LongComplex {
    // The series of the sine and of the cosine serve small arguments.
    const halvings = Math.max(0, Math.ceil(Math.log2(Math.abs(fromFixed(this.im)))));
    const angle = this.im >> BigInt(halvings);
    let turn = new LongComplex(cos(angle), sin(angle));
    for (let k = 0; k < halvings; k++) turn = turn.times(turn);
    return turn.times(new LongComplex(exp(this.re)));
  }

  /** The principal logarithm, by four of Newton's steps from that in doubles. */
  log(): LongComplex {
    if (this.re === 0n && this.im === 0n) throw invalidArgument('The logarithm of zero is not finite.');
    let y = LongComplex.from(this.toComplex().log());
    for (let step = 0; step < 4; step++) y = y.plus(this.over(y.exp())).minus(1);
    return y;
  }

  pow(power: Operand): LongComplex {
    const { re, im } = LongComplex.from(power);
    const whole = Number(re / ONE);
    if (im !== 0n || re % ONE !== 0n || Math.abs(whole) > 1000) return this.log().times(power).exp();
    let product = new LongComplex(ONE);
    for (let k = 0; k < Math.abs(whole); k++) product = whole > 0 ? product.times(this) : product.over(this);
    return product;
  }

  sqrt(): LongComplex {
    return this.pow(0.5);
  }

  toComplex(): Complex {
    return new Complex(quotientToNumber(this.re, ONE), quotientToNumber(this.im, ONE));
  }
}
