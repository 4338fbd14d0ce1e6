export { besselI, besselIScaled, besselK, besselKScaled } from '../src/numerics/bessel.js';
export { Complex } from '../src/numerics/complex.js';
export { complexDilog, dilog } from '../src/numerics/polylogarithm.js';
export { integrate, type QuadratureOptions } from '../src/numerics/quadrature.js';
export { integrateBox, integratePath, principalValue } from '../src/numerics/quadrature-forms.js';
export {
  theta2d,
  theta2dMinusOne,
  theta2dMoment,
  theta30,
  theta30MinusOne,
  theta32,
  theta34,
} from '../src/numerics/theta.js';
