/**
 * How an error enters χ². The first three are uncorrelated: as a Poisson error, in proportion to the prediction, or
 * as it stands. The next two are signed sources that are fully correlated.
 */
export const ERROR_KINDS = ['statistical', 'uncorrelated', 'constant', 'multiplicative', 'additive', 'ignore'] as const;
export const CHI2_FORMS = ['hera', 'experimental', 't0'] as const;
export const ERROR_METHODS = ['symmhessian', 'hessian', 'replicas', 'none'] as const;
export const REWEIGHTINGS = ['nnpdf', 'giele-keller'] as const;
