import type { TopLevelSpec } from 'vega-lite';
import { plainText, type Spec } from './axes.js';

const CONFIG = {
  // Descriptions for screen readers would put the labels into Vega's expressions.
  aria: false,
  font: 'Helvetica, Arial, sans-serif',
  view: { stroke: '#444' },
  axis: { gridColor: '#eee', labelFontSize: 11, titleFontSize: 12, titleFontWeight: 'normal', labelFlush: false },
  axisY: { minExtent: 48 },
  legend: { labelFontSize: 11, labelLimit: 280, titleFontSize: 12, titleFontWeight: 'normal', titleLimit: 280 },
  title: { fontSize: 14, fontWeight: 'normal' },
};

/** Vega takes most of a second to load, so it loads only here. */
export async function renderSvg(spec: Spec, title?: string): Promise<string> {
  const [{ parse, View }, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  const whole: unknown = { ...spec, ...(title ? { title: plainText(title) } : {}), padding: 10, config: CONFIG };
  const view = new View(parse(compile(whole as TopLevelSpec).spec), { renderer: 'none' });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}
