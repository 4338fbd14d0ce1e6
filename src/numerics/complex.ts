/** A complex number as a value. Hot loops keep the two parts in arrays instead. */
export class Complex {
  constructor(
    readonly re: number,
    readonly im = 0,
  ) {}

  plus(other: Complex | number): Complex {
    if (typeof other === 'number') return new Complex(this.re + other, this.im);
    return new Complex(this.re + other.re, this.im + other.im);
  }

  minus(other: Complex | number): Complex {
    if (typeof other === 'number') return new Complex(this.re - other, this.im);
    return new Complex(this.re - other.re, this.im - other.im);
  }

  times(other: Complex | number): Complex {
    if (typeof other === 'number') return new Complex(this.re * other, this.im * other);
    return new Complex(this.re * other.re - this.im * other.im, this.re * other.im + this.im * other.re);
  }

  over(other: Complex | number): Complex {
    if (typeof other === 'number') return new Complex(this.re / other, this.im / other);
    if (other.im === 0) return this.over(other.re);
    const size = other.abs();
    return this.times(other.conjugate().over(size)).over(size);
  }

  conjugate(): Complex {
    return new Complex(this.re, -this.im);
  }

  abs(): number {
    return this.im === 0 ? Math.abs(this.re) : Math.hypot(this.re, this.im);
  }

  /** The principal root. On the negative real axis it is that from above, whatever the sign of the zero. */
  sqrt(): Complex {
    const { re, im } = this;
    const larger = Math.sqrt((this.abs() + Math.abs(re)) / 2);
    const smaller = im === 0 ? 0 : Math.abs(im) / (2 * larger);
    const sign = im < 0 ? -1 : 1;
    return re >= 0 ? new Complex(larger, sign * smaller) : new Complex(smaller, sign * larger);
  }

  exp(): Complex {
    const size = Math.exp(this.re);
    return this.im === 0 ? new Complex(size) : new Complex(size * Math.cos(this.im), size * Math.sin(this.im));
  }

  /** The principal logarithm; on the negative real axis, that from above. */
  log(): Complex {
    return new Complex(Math.log(this.abs()), Math.atan2(this.im || 0, this.re));
  }

  /** Real where the real power exists, and exact for small whole powers. */
  pow(power: Complex | number): Complex {
    const re = typeof power === 'number' ? power : power.re;
    if (typeof power === 'number' || power.im === 0) {
      if (this.im === 0 && (this.re >= 0 || Number.isInteger(re))) return new Complex(this.re ** re);
      if (re === 0.5) return this.sqrt();
      if (Number.isInteger(re) && Math.abs(re) <= 16) {
        let product = new Complex(1);
        for (let k = 0; k < Math.abs(re); k++) product = re > 0 ? product.times(this) : product.over(this);
        return product;
      }
    }
    return this.log().times(power).exp();
  }
}
