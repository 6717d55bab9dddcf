import { parse, View } from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { printable } from '../report/text-table.js';
import type { Label } from './grid.js';
import type { Plot } from './plots.js';

/** Okabe and Ito's colours, which the colour-blind can tell apart. Shapes repeat the distinction. */
const COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000', '#999'];
const SHAPES = [
  'circle',
  'square',
  'triangle-up',
  'diamond',
  'cross',
  'triangle-down',
  'triangle-right',
];
const MOST_MARKED = 60;

/** A plot as a standalone SVG. */
export async function drawPlot(plot: Plot): Promise<string> {
  const view = new View(parse(compile(specificationOf(plot)).spec), { renderer: 'none' });
  try {
    return `${await view.toSVG()}\n`;
  } finally {
    view.finalize();
  }
}

/** Users' text is only ever data or a title: Vega would read it as code in a field or a sort order. */
function specificationOf(plot: Plot): TopLevelSpec {
  const { x: xKey, y, series, panels, title, logarithmic } = plot.settings;
  const data = plot.data().filter(({ mean }) => mean !== null && (!logarithmic || mean > 0));
  const unit = sharedUnit(data.map(({ x }) => x));
  const text = (label: Label): string => printable(`${label}`);
  const values = data.map(({ x, series: line, panel, measure, mean, low, high }, order) => ({
    x: unit === undefined ? text(x) : parseFloat(`${x}`),
    line: text(
      [...(series ? [line] : []), ...(y.length > 1 || !series ? [measure] : [])].join(', '),
    ),
    panel: text(`${panels} = ${panel}`),
    mean,
    low: logarithmic && !(low! > 0) ? mean : (low ?? mean),
    high: high ?? mean,
    order,
  }));
  const sort = { field: 'order', op: 'min' };
  const legend =
    series || y.length > 1 ? { title: series ? text(series) : null, labelLimit: 260 } : null;
  const byLine = (range: string[]): object => ({ field: 'line', sort, legend, scale: { range } });
  const isShare = values.every(({ low, high }) => low! >= 0 && high! <= 1);
  const spansAll = isShare && values.some(({ mean }) => mean === 0 || mean === 1);
  const scale = logarithmic ? { type: 'log' } : spansAll ? { domain: [0, 1] } : { zero: false };
  const yTitle = y.length === 1 ? text(y[0]!) : isShare ? 'share' : 'mean';
  const yOf = (field: string): object => ({ field, type: 'quantitative', title: yTitle, scale });
  const xTitle = text(unit ? `${xKey} (${unit})` : xKey);
  const isMarked = new Set(values.map(({ x }) => x)).size <= MOST_MARKED;
  const points = {
    mark: { type: 'point', filled: true, opacity: 1, size: 42 },
    encoding: { y: yOf('mean'), shape: byLine(SHAPES) },
  };
  const interval = { y: yOf('low'), y2: { field: 'high' } };
  const chart = {
    width: panels ? 260 : 460,
    height: panels ? 200 : 290,
    encoding: {
      color: byLine(COLORS),
      ...(unit === undefined
        ? {
            x: { field: 'x', type: 'nominal', title: xTitle, sort, axis: { labelAngle: -30 } },
            xOffset: { field: 'line', sort },
          }
        : {
            x: {
              field: 'x',
              type: 'quantitative',
              title: xTitle,
              scale: { zero: false, nice: false, padding: 8 },
            },
          }),
    },
    layer:
      unit === undefined
        ? [{ mark: 'rule', encoding: interval }, points]
        : [
            { mark: { type: 'area', opacity: 0.16 }, encoding: interval },
            { mark: { type: 'line', strokeWidth: 1.6 }, encoding: { y: yOf('mean') } },
            ...(isMarked ? [points] : []),
          ],
  };
  const pooled = plot.pooled.length > 0 ? [text(`pooled over ${plot.pooled.join(', ')}`)] : [];
  const facet = { field: 'panel', sort, title: null };
  return {
    title: {
      text: text(title ?? plot.name),
      subtitle: ['with 95% confidence intervals', ...pooled],
      anchor: 'start',
    },
    data: { values },
    background: 'white',
    config: { aria: false, legend: { symbolOpacity: 1 }, axis: { gridColor: '#eee' } },
    ...(panels ? { facet, columns: 3, spec: chart } : chart),
  } as TopLevelSpec;
}

/** The unit of labels that are all amounts in one; empty for plain numbers. */
function sharedUnit(labels: readonly Label[]): string | undefined {
  const units = new Set(
    labels.map((label) => /^-?[\d.]+(?:e[-+]?\d+)? ?([a-zµ]*)$/.exec(`${label}`)?.[1]),
  );
  return units.size === 1 ? [...units][0] : undefined;
}
