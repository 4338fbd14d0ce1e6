import { dataSetOf, readMeasurement } from '../../entries/fit.js';
import { dataPath } from './data.js';
import { reference } from './reference.js';

export const heraFile = reference('pdfs/hera-fit');
const { settings } = heraFile;
const electroweak = { mZ: settings.MZ, mW: settings.MW, sin2w: settings.sin2thetaW, fermi: settings.GF };
let measurements = null;

/** The data of the reference fits, in their order. */
export function heraEntries(q2min: number) {
  measurements ??= settings.pointOrder
    .match(/[NC]Ce[pm]\w*/g)
    .map((name) => readMeasurement(dataPath(`${settings.data}HERA1+2_${name}-thexp.dat`)));
  return measurements.map((measurement) => ({
    data: dataSetOf(measurement, { cuts: [`Q2 >= ${q2min}`] }),
    dis: { ...measurement.dis, electroweak },
  }));
}

/** The cut of the listed predictions. */
export const LISTED_CUT = Number(/Q2 >= ([\d.]+)/.exec(settings.pointOrder)?.[1]);

export const heraSettings = ({ order, mc, mb, alphasMZ }) => ({
  theory: {
    order,
    mu0: Math.sqrt(settings.Q0sq),
    alphas: { value: alphasMZ, mu: settings.MZ },
    masses: { c: mc, b: mb },
  },
  preset: 'HERAPDF2.0',
  parameters: { fs: settings.fs, Cgp: settings.Cgp },
});
