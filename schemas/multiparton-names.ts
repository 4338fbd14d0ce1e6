export const POLARISATIONS = ['unpolarised', 'helicity', 'transversity', 'linear-gluon'] as const;
export const Y_MAPS = ['power', 'gaussian', 'exponential', 'root-exponential'] as const;
export const GRID_SIZES = ['coarse', 'medium', 'fine'] as const;
export const DPD_FORMS = ['product', 'splitting', 'user'] as const;

export const RADIAL_MAPS = ['cosh', 'log', 'power', 'double-log'] as const;
export const ANGULAR_MAPS = ['linear', 'cosine'] as const;
export const INTERPOLANTS = ['mean', 'plus', 'minus'] as const;

export const DPD_TABLE = 'dpd';
export const TWIST3_TABLES = {
  kernels: 'twist3-kernels',
  operator: 'twist3-operator',
  distribution: 'twist3',
} as const;
