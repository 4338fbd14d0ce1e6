export {
  Catalogue,
  type CatalogueAddOptions,
  type CatalogueChange,
  type CatalogueQuery,
  type CatalogueVerifyOptions,
} from '../convolve/catalogue/catalogue.js';
export type { CatalogueEntry, StoredResult } from '../schemas/catalogue.js';
