// Measures one unit from its files, as its spec says, for a certificate.
import { needsOf, type Spec } from '../../core/assess/conformity/spec.ts';
import { InputError } from '../../core/base/errors.ts';
import { MAX_CAMERAS, MIN_CAMERAS, type Rig } from '../../core/estimate/rig/result.ts';
import type { Measured } from '../../core/io/certificate/facts.ts';
import { autocalibrate } from '../../core/workflows/autocalibration.ts';
import { calibrateExtrinsics } from '../../core/workflows/extrinsics.ts';
import { inspectCamera } from '../../core/workflows/inspection.ts';
import { calibrateIntrinsics } from '../../core/workflows/intrinsics.ts';
import type { Calibration } from '../../core/estimate/intrinsics/result.ts';
import type { InputFlags } from '../terminal/flags.ts';
import { solving } from '../terminal/interrupt.ts';
import { cellSizeOf } from '../terminal/target-flags.ts';
import { loadCamera } from './camera.ts';
import { loadRig, RIG_WORDING, withRigSources } from './rig-views.ts';
import { loadTracks } from './tracks.ts';
import { ASK_FOR_SQUARE, loadViews, requireViews } from './views.ts';

export interface UnitFlags extends InputFlags {
  spec: Spec;
  /** A camera file of a mirror's bare lens. */
  lens?: string;
}

export type MeasuredUnit = Measured & { calibration?: Calibration; rig?: Rig };

async function measureCamera(inputs: string[], flags: UnitFlags): Promise<MeasuredUnit> {
  const { spec } = flags;
  const lens = flags.lens ? await loadCamera(flags.lens, { imageSize: flags.imageSize ?? spec.imageSize }) : null;
  const loaded = await loadViews(inputs, flags, { withRims: true });
  const observations = requireViews(loaded, lens?.imageSize);
  return solving(loaded.label, () => {
    const made = inspectCamera(observations, spec, { lens, askForSquare: ASK_FOR_SQUARE });
    // A unit gets its camera file, even from a spec that limits only its alignment.
    const isTried = needsOf(spec).includes('calibration');
    const calibration = isTried ? made.calibration : calibrateIntrinsics(observations, spec);
    const { target = null, mixedSizes } = loaded;
    return { target, mixedSizes, imageSize: observations.imageSize, calibration, after: made.alignment };
  });
}

function measureRig(inputs: string[], flags: UnitFlags): Promise<MeasuredUnit> {
  const { model, pixelSizeUm } = flags.spec;
  if (inputs.length < MIN_CAMERAS || inputs.length > MAX_CAMERAS)
    throw new InputError(
      `A rig needs a folder, a video or a points file for each of ${MIN_CAMERAS} to ${MAX_CAMERAS} cameras, and this has ${inputs.length}.`,
    );
  return withRigSources(inputs, flags, async (sources) => {
    const loaded = await loadRig(
      sources,
      sources.map(() => flags),
      [],
    );
    const cameras = loaded.map((camera) => ({ ...camera, model, pixelSizeUm: pixelSizeUm ?? camera.pixelSizeUm }));
    const options = { askForSquare: ASK_FOR_SQUARE, wording: RIG_WORDING };
    return { target: cameras[0].target, rig: await solving(null, () => calibrateExtrinsics(cameras, options)) };
  });
}

async function measureSweep(inputs: string[], flags: UnitFlags): Promise<MeasuredUnit> {
  const loaded = await loadTracks(inputs, flags, { aboutCamera: true });
  const selfcal = await solving(loaded.label, () => autocalibrate(loaded, { model: flags.spec.model }));
  return {
    selfcal,
    calibration: selfcal.calibration ? { ...selfcal.calibration, focal: selfcal.focal ?? undefined } : undefined,
  };
}

export async function measureUnit(inputs: string[], flags: UnitFlags): Promise<MeasuredUnit> {
  const { spec } = flags;
  const measure = { lens: measureCamera, mirror: measureCamera, rig: measureRig, field: measureSweep }[spec.job];
  return { ...(await measure(inputs, flags)), ...cellSizeOf(flags), spec, measuredAt: new Date().toISOString() };
}
