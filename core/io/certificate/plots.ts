import { drawMap } from '../../assess/compare/map-picture.ts';
import type { Guidance } from '../../assess/guidance/guidance.ts';
import { dotsPath, polygonPath } from '../../base/geometry/paths.ts';
import { RADIANS_PER_DEGREE, type Vec2 } from '../../base/geometry/vector.ts';
import { quantile, roundDown, thinned } from '../../base/math/statistics.ts';
import { lensOf } from '../../camera/models/camera.ts';
import type { FieldCamera } from '../../camera/rectify/framing.ts';
import { HISTOGRAM, type Alignment } from '../../estimate/alignment/result.ts';
import { cellSidePx } from '../../estimate/field/field.ts';
import type { Calibration } from '../../estimate/intrinsics/result.ts';
import { fieldOf } from '../interchange/refit.ts';
import { FIGURE_SIZE, INK, type Figure, type Label, type Shape } from './document.ts';

interface Axis {
  label: string;
  range: Vec2;
  ticks?: number[];
  format?: (value: number) => string;
}

type Place = (point: readonly number[]) => Vec2;

const MARGIN = { left: 36, right: 10, top: 16, bottom: 26 };
const MAX_DOTS = 3000;

function ticksOf({ range, ticks }: Axis): number[] {
  const [low, high] = [Math.min(...range), Math.max(...range)];
  const step = roundDown((high - low) / 2.5);
  return (
    ticks ?? Array.from({ length: 12 }, (_, i) => (Math.ceil(low / step) + i) * step).filter((value) => value <= high)
  );
}

/** With `square`, a unit is as long on both axes. */
function plot(title: string, x: Axis, y: Axis, draw: (place: Place) => Shape[], square = false): Figure {
  const spans = [x, y].map(({ range }) => range[1] - range[0]);
  const room = [FIGURE_SIZE[0] - MARGIN.left - MARGIN.right, FIGURE_SIZE[1] - MARGIN.top - MARGIN.bottom];
  const gain = Math.min(...room.map((length, axis) => length / Math.abs(spans[axis])));
  const [width, height] = square ? spans.map((span) => gain * Math.abs(span)) : room;
  const [left, bottom] = [MARGIN.left, MARGIN.top + height];
  const rounded = (value: number): number => Math.round(100 * value) / 100;
  const place: Place = ([a, b]) => [
    rounded(left + (width * (a - x.range[0])) / spans[0]),
    rounded(bottom - (height * (b - y.range[0])) / spans[1]),
  ];
  const textOf = ({ format }: Axis, value: number): string => format?.(value) ?? String(Number(value.toPrecision(4)));
  const across = ticksOf(x).map((value): Label => ({
    x: place([value, 0])[0],
    y: bottom + 10,
    text: textOf(x, value),
    align: 0.5,
  }));
  const up = ticksOf(y).map((value): Label => ({
    x: left - 4,
    y: place([0, value])[1] + 2.5,
    text: textOf(y, value),
    align: 1,
  }));
  const grid = [
    ...across.map((tick) => `M${tick.x} ${bottom}v${-height}`),
    ...up.map((tick) => `M${left} ${tick.y - 2.5}h${width}`),
  ];
  const frame = { path: `M${left} ${bottom}h${width}v${-height}h${-width}Z`, stroke: INK.muted, width: 0.5 };
  return {
    title,
    shapes: [{ path: grid.join(''), stroke: INK.line, width: 0.5 }, ...draw(place), frame].filter(
      ({ path }) => path !== '',
    ),
    labels: [
      ...across,
      ...up,
      { x: left + width / 2, y: bottom + 21, text: x.label, align: 0.5 },
      { x: 0, y: 9, text: y.label, align: 0 },
    ],
  };
}

function box(place: Place, [left, top]: number[], [right, bottom]: number[]): string {
  return polygonPath(
    [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ].map(place),
  );
}

function onPicture(title: string, [width, height]: readonly number[], draw: (place: Place) => Shape[]): Figure {
  return plot(title, { label: 'u, px', range: [0, width] }, { label: 'v, px', range: [height, 0] }, draw, true);
}

function dots(points: readonly number[][], place: Place): Shape {
  // A PDF's reader may drop a line of no length.
  return {
    path: dotsPath(thinned(points, MAX_DOTS).map(place)).replaceAll('h0', 'h0.01'),
    stroke: INK.accent,
    width: 1.1,
  };
}

export function lensPlot(camera: FieldCamera): Figure {
  const [lens, { cx }, reachDeg] = [lensOf(camera), camera.parameters, Math.max(1, fieldOf(camera).reachDeg)];
  const curve = Array.from({ length: 61 }, (_, i) => (reachDeg * i) / 60).flatMap((angleDeg) => {
    const pixel = lens.project([Math.sin(angleDeg * RADIANS_PER_DEGREE), 0, Math.cos(angleDeg * RADIANS_PER_DEGREE)]);
    return pixel ? [[angleDeg, pixel[0] - cx]] : [];
  });
  const radius: Axis = { label: 'Radius, px', range: [0, 1.05 * Math.max(1, ...curve.map(([, px]) => px))] };
  return plot('The lens', { label: 'Angle from the axis, °', range: [0, reachDeg] }, radius, (place) => [
    { path: polygonPath(curve.map(place)).replace('Z', ''), stroke: INK.accent, width: 1.2 },
  ]);
}

export function regionPlot({ imageSize, region }: FieldCamera): Figure[] {
  if (!region) return [];
  const { outline, holeCenter, holeRadiusPx } = region;
  const hole = Array.from({ length: 60 }, (_, i) =>
    [Math.cos, Math.sin].map((of, axis) => holeCenter[axis] + holeRadiusPx * of((Math.PI * i) / 30)),
  );
  return [
    onPicture('The calibrated region', imageSize, (place) => [
      { path: polygonPath(outline.map(place)), fill: '#cfe2f5', stroke: INK.accent },
      { path: holeRadiusPx > 0 ? polygonPath(hole.map(place)) : '', fill: '#ffffff', stroke: INK.accent },
    ]),
  ];
}

export function residualPlots({ views, imageSize }: Pick<Calibration, 'views' | 'imageSize'>): Figure[] {
  const kept = views.flatMap(({ residuals }) => residuals.filter((residual) => residual[4]));
  const errors = kept.map(([, , du, dv]) => [du, dv]);
  const reachPx = Math.max(0.01, 1.05 * quantile(errors.flat().map(Math.abs), 1));
  const rms = views.map((view) => view.rms ?? 0);
  const viewAxis: Axis = {
    label: 'View',
    range: [0.4, views.length + 0.6],
    format: (value) => (Number.isInteger(value) ? String(value) : ''),
  };
  return [
    onPicture('Points used', imageSize, (place) => [dots(kept, place)]),
    plot(
      'Residuals',
      { label: 'u, px', range: [-reachPx, reachPx] },
      { label: 'v, px', range: [reachPx, -reachPx] },
      (place) => [dots(errors, place)],
      true,
    ),
    plot('Error of each view', viewAxis, { label: 'RMS, px', range: [0, 1.1 * Math.max(0.01, ...rms)] }, (place) => [
      { path: rms.map((value, i) => box(place, [i + 0.6, value], [i + 1.4, 0])).join(''), fill: INK.accent },
    ]),
  ];
}

export function uncertaintyPlot({ field, cells }: Guidance): Figure {
  const sidePx = cellSidePx(field);
  const known = cells.flatMap(([u, v, errorPx]): [number, number, number, number][] =>
    errorPx === null ? [] : [[u, v, errorPx, 0]],
  );
  const { bands } = drawMap({ imageSize: field.imageSize, sidePx, cells: known });
  const figure = onPicture('Projection uncertainty', field.imageSize, (place) =>
    bands.map(({ color, members }) => ({
      path: members
        .map(([u, v]) => box(place, [u - sidePx / 2, v - sidePx / 2], [u + sidePx / 2, v + sidePx / 2]))
        .join(''),
      fill: color,
      stroke: color,
      width: 0.2,
    })),
  );
  const keyAt = (i: number): number => 30 + 48 * i;
  return {
    ...figure,
    shapes: [...figure.shapes, ...bands.map(({ color }, i) => ({ path: `M${keyAt(i)} 3h6v6h-6Z`, fill: color }))],
    labels: [
      ...figure.labels,
      ...bands.map(({ text }, i): Label => ({ x: keyAt(i) + 8, y: 9, text: text.replace(' ', ''), align: 0 })),
    ],
  };
}

export function invariantPlot({ histogram, epsilon }: Alignment, title: string): Figure {
  const edge = (bin: number): number => HISTOGRAM.lowestExponent + bin / HISTOGRAM.binsPerDecade;
  const [top, limit] = [
    1.1 * Math.max(1, ...histogram),
    Math.min(edge(histogram.length), Math.max(edge(0), Math.log10(epsilon))),
  ];
  const bars = (place: Place, over: boolean): string =>
    histogram
      .map((count, bin) =>
        count > 0 && edge(bin) > limit - 1e-6 === over
          ? box(place, [edge(bin) + 0.02, count], [edge(bin + 1) - 0.02, 0])
          : '',
      )
      .join('');
  const x: Axis = {
    label: 'I, no unit; the line is ε',
    range: [edge(0), edge(histogram.length)],
    format: (power) => (power === 0 ? '1' : `1e${power}`),
  };
  return plot(title, x, { label: 'Groups', range: [0, top] }, (place) => [
    { path: bars(place, false), fill: INK.accent },
    { path: bars(place, true), fill: INK.fail },
    {
      path: polygonPath(
        [
          [limit, 0],
          [limit, top],
        ].map(place),
      ),
      stroke: INK.text,
    },
  ]);
}
