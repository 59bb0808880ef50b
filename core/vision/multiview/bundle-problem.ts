// Bundle adjustment: the reprojection error of a whole scene, over the intrinsics, the views and the points.
import { centerOf } from '../../base/geometry/pose.ts';
import { norm, subtract } from '../../base/geometry/vector.ts';
import { lowest } from '../../base/math/statistics.ts';
import { IntrinsicsBlock } from '../../camera/intrinsics-block.ts';
import { PoseBlock, TRANSLATION } from '../../optimize/pose-block.ts';
import { priorOn, type Beliefs } from '../../optimize/prior.ts';
import type { ResidualBlock } from '../../optimize/residual-block.ts';
import { PointBlock, TrackReprojection, ZoomBlock } from './bundle-blocks.ts';
import { registeredViews, sightOf, type Scene } from './scene.ts';
import { swayPriors } from './sway.ts';

export interface BundleSettings {
  /** The intrinsics that stay as they are. */
  fixed: readonly string[] | 'all';
  /** fy follows fx. */
  squarePixels?: boolean;
  /** As that, but they keep their difference. */
  tiedFocal?: boolean;
  /** Each view has a zoom of its own. */
  zoom?: boolean;
  /** Fixes the first view's zoom even when the focal length is fixed too. */
  firstZoomFixed?: boolean;
  /** Of the intrinsics, weighed against what one residual is worth. */
  beliefs?: Beliefs;
  worthPx?: number;
}

export interface BundleProblem {
  intrinsics: IntrinsicsBlock;
  zooms: ZoomBlock[];
  residualBlocks: ResidualBlock[];
  /** As the blocks now have it. */
  scene(): Scene;
}

/**
 * For each view, what is fixed to remove the gauge freedom: the first view, and for the scale, one shift of the
 * furthest.
 */
function gaugeOf(scene: Scene): { first: number | undefined; fixedOf: (view: number) => readonly string[] | 'all' } {
  const seen = new Set<number>();
  for (const { observations } of scene.points) for (const { view } of observations) seen.add(view);
  const [first, ...others] = registeredViews(scene).filter(({ view }) => seen.has(view));
  if (!first) return { first: undefined, fixedOf: () => 'all' };
  const origin = centerOf(first.pose);
  const furthest = lowest(others, ({ pose }) => -norm(subtract(centerOf(pose), origin)));
  const baseline = sightOf(furthest?.pose ?? first.pose, [...origin, 1]);
  const alongBaseline = TRANSLATION[lowest([0, 1, 2], (axis) => -Math.abs(baseline[axis])) ?? 0];
  return {
    first: first.view,
    fixedOf: (view) =>
      view === first.view
        ? 'all'
        : scene.sway
          ? []
          : !scene.moving
            ? TRANSLATION
            : view === furthest?.view
              ? [alongBaseline]
              : [],
  };
}

/** `alsoFree` are freed in spite of the settings, for a linearisation that asks what fixing them risks. */
export function bundleProblem(
  scene: Scene,
  settings: BundleSettings,
  lossScalePx = Infinity,
  alsoFree: readonly string[] = [],
): BundleProblem {
  const {
    fixed,
    squarePixels = false,
    tiedFocal = squarePixels,
    zoom = false,
    firstZoomFixed = false,
    beliefs,
    worthPx,
  } = settings;
  const [fx, fy] = scene.parameters;
  const intrinsics = new IntrinsicsBlock(
    scene.model,
    squarePixels ? scene.parameters.slice().fill(Math.sqrt(fx * fy), 0, 2) : scene.parameters,
    {
      fixed:
        fixed === 'all' ? fixed : [...fixed, ...(tiedFocal ? ['fy'] : [])].filter((name) => !alsoFree.includes(name)),
      tiedFocal,
    },
  );
  const gauge = gaugeOf(scene);
  // The first view's zoom is the focal length itself, unless that is fixed.
  const firstZooms = (fixed === 'all' || fixed.includes('fx')) && !firstZoomFixed;
  const poses = scene.cameraFromWorld.map((pose, view) => pose && new PoseBlock(pose, { fixed: gauge.fixedOf(view) }));
  const zooms = scene.zooms.map((value, view) => new ZoomBlock(value, zoom && (view !== gauge.first || firstZooms)));
  const points = scene.points.map(({ position }) => new PointBlock(position, scene.moving || Boolean(scene.sway)));
  const swaying = scene.sway && swayPriors(scene, scene.sway, poses, points, worthPx);
  const priors = [
    ...(swaying?.priors ?? []),
    ...(beliefs && Object.keys(beliefs).length > 0 ? [priorOn(intrinsics, beliefs, { noise: worthPx })] : []),
  ];
  const reprojections: ResidualBlock[] = [];
  scene.points.forEach(({ observations }, i) => {
    for (const { view, pixel } of observations) {
      const pose = poses[view];
      if (pose)
        reprojections.push(new TrackReprojection(pixel, [intrinsics, pose, zooms[view], points[i]], lossScalePx));
    }
  });
  return {
    intrinsics,
    zooms,
    residualBlocks: [...reprojections, ...priors],
    scene: () => ({
      ...scene,
      sway: swaying?.sway(),
      parameters: intrinsics.values,
      cameraFromWorld: poses.map((block) => block && block.pose),
      zooms: zooms.map(({ values: [value] }) => value),
      points: scene.points.map((point, i) => ({ ...point, position: points[i].position })),
    }),
  };
}
