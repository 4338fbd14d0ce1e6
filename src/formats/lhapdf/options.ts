import type { ConvolutionType } from '../../grid/grid.js';
import type { WarningHandler } from '../../warnings.js';

export interface PdfSetOptions {
  /** The folders to look in, in place of LHAPDF_DATA_PATH. */
  readonly searchPath?: readonly string[];
  /** Keys that win over the set's own, such as `{ Extrapolator: 'error' }`. Null takes a key away. */
  readonly overrides?: Readonly<Record<string, unknown>>;
  /** What the set is, where its files do not say. A convolution of another type then refuses it. */
  readonly type?: ConvolutionType;
  readonly onWarning?: WarningHandler;
}
