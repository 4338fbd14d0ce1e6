import { Complex } from '../../../numerics/complex.js';
import { ArgumentError, type FunctionTable, type ModelFunction, ofReals, realPart } from '../formulas.js';

const I = new Complex(0, 1);
const ONE = new Complex(1);

function unary(apply: (z: Complex) => Complex, value?: 'real'): ModelFunction {
  return {
    value,
    link(call) {
      call.count(1);
      const argument = call.formula(0);
      return (scope) => apply(argument(scope));
    },
  };
}

/** The real function where it exists, and its continuation elsewhere. */
function continued(real: (x: number) => number, complex: (z: Complex) => Complex): ModelFunction {
  return unary((z) => {
    const value = z.im === 0 ? real(z.re) : Number.NaN;
    return Number.isNaN(value) ? complex(z) : new Complex(value);
  });
}

const sinh = (z: Complex): Complex => z.exp().minus(z.times(-1).exp()).over(2);
const cosh = (z: Complex): Complex => z.exp().plus(z.times(-1).exp()).over(2);
const sin = (z: Complex): Complex => sinh(z.times(I)).over(I);
const cos = (z: Complex): Complex => cosh(z.times(I));
const asin = (z: Complex): Complex =>
  z
    .times(I)
    .plus(ONE.minus(z.times(z)).sqrt())
    .log()
    .over(I);
const atan = (z: Complex): Complex =>
  ONE.plus(z.times(I))
    .log()
    .minus(ONE.minus(z.times(I)).log())
    .over(I.times(2));

const power: ModelFunction = {
  link(call) {
    call.count(2);
    const [base, exponent] = [call.formula(0), call.formula(1)];
    return (scope) => base(scope).pow(exponent(scope));
  },
};

const ANALYTIC: FunctionTable = {
  sqrt: unary((z) => z.sqrt()),
  exp: unary((z) => z.exp()),
  log: unary((z) => z.log()),
  pow: power,
  sin: continued(Math.sin, sin),
  cos: continued(Math.cos, cos),
  tan: continued(Math.tan, (z) => sin(z).over(cos(z))),
  sinh: continued(Math.sinh, sinh),
  cosh: continued(Math.cosh, cosh),
  tanh: continued(Math.tanh, (z) => sinh(z).over(cosh(z))),
  asin: continued(Math.asin, asin),
  acos: continued(Math.acos, (z) => new Complex(Math.PI / 2).minus(asin(z))),
  atan: continued(Math.atan, atan),
};

const size = unary((z) => new Complex(z.abs()), 'real');

export const ELEMENTARY: FunctionTable = {
  ...ANALYTIC,
  // C's names for the same functions of a complex argument.
  ...Object.fromEntries(Object.entries(ANALYTIC).map(([name, { link }]) => [`c${name}`, { link, value: 'complex' }])),
  fabs: size,
  abs: size,
  cabs: size,
  creal: unary((z) => new Complex(z.re), 'real'),
  cimag: unary((z) => new Complex(z.im), 'real'),
  carg: unary((z) => new Complex(z.log().im), 'real'),
  conj: unary((z) => z.conjugate()),
  log10: ofReals(1, Math.log10),
  atan2: ofReals(2, Math.atan2),
  fmin: ofReals(2, Math.min),
  fmax: ofReals(2, Math.max),
  if: {
    link(call) {
      call.count(3);
      const [condition, positive, otherwise] = [0, 1, 2].map(call.formula);
      return (scope) => {
        const value = realPart(condition(scope));
        if (Number.isNaN(value)) throw new ArgumentError('the condition of "if" is no real number');
        return (value > 0 ? positive : otherwise)(scope);
      };
    },
  },
};
