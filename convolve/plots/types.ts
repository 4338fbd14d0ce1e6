export interface PlotAxis {
  readonly label: string;
  /** Shown after the label, in square brackets. */
  readonly unit?: string;
  readonly log?: boolean;
  /** Default: all the data. What lies outside is clipped. */
  readonly range?: readonly [number, number];
}

/** A value that is not finite, or not positive on a logarithmic axis, leaves a gap. */
export interface Series {
  /** Its name in the legend. Series of one name share a colour, in all panels; one without a name is black. */
  readonly label?: string;
  /** Default `line`. */
  readonly style?: 'line' | 'step' | 'points';
  /** For `step`, the edges of the bins: one more than there are values. */
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** With `high`: a band around a line or steps, or the error bars of points. */
  readonly low?: ArrayLike<number>;
  readonly high?: ArrayLike<number>;
  readonly dashed?: boolean;
}

export interface Panel {
  readonly y: PlotAxis;
  readonly series: readonly Series[];
  /** Heights of horizontal guide lines, such as 1 in a ratio. */
  readonly guides?: readonly number[];
  /** In pixels. Default 300 for the first panel and 110 for the others. */
  readonly height?: number;
}

/** Panels from top to bottom over one horizontal axis. */
export interface Chart {
  readonly title?: string;
  readonly x: PlotAxis;
  readonly panels: readonly Panel[];
}

export interface HeatMap {
  readonly title?: string;
  /** `nodes` are the centres of the cells, in ascending or descending order. */
  readonly x: PlotAxis & { readonly nodes: ArrayLike<number> };
  readonly y: PlotAxis & { readonly nodes: ArrayLike<number> };
  /** With `centre`, the colours diverge from that value. */
  readonly colour: PlotAxis & { readonly centre?: number };
  /** [y][x]. A cell whose value cannot be shown stays blank. */
  readonly values: ArrayLike<number>;
  readonly curves?: readonly Series[];
}
