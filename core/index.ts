// The library: `import { calibrateIntrinsics } from 'boresight/core'`. It needs nothing of Node or the DOM.

// The workflows, which the commands and the app call too.
export { measureAlignment } from './workflows/alignment.ts';
export { autocalibrate, type Autocalibration } from './workflows/autocalibration.ts';
export { correspondencesOf, type Correspondences } from './workflows/correspondences.ts';
export { detectTarget, type DetectionOptions } from './workflows/detect-target.ts';
export { calibrateExtrinsics, type ExtrinsicsOptions, type RigObservations } from './workflows/extrinsics.ts';
export { calibrateIntrinsics, type IntrinsicsOptions } from './workflows/intrinsics.ts';
export { matchPhotos, type MatchingOptions } from './workflows/match-photos.ts';
export type { Observations } from './workflows/observations.ts';
export type { PhotoSource, Runner } from './workflows/runner.ts';
export { detectParallax, structureFromMotion } from './workflows/structure.ts';
export { verifyIntrinsics, type VerifiedIntrinsics } from './workflows/verification.ts';

// Their parts.
export { checkAlignment, type AlignmentOptions } from './estimate/alignment/align.ts';
export { overallVerdict, type Alignment } from './estimate/alignment/result.ts';
export { calibrate } from './estimate/intrinsics/calibrate.ts';
export type { BoardReport } from './estimate/bench/board-report.ts';
export type { Finding } from './estimate/intrinsics/result.ts';
export type { CalibrationOptions } from './estimate/intrinsics/solve.ts';
export type { GuidedCalibration as Calibration } from './assess/guidance/guidance.ts';
export { diffCameras, type CameraDiff } from './assess/compare/diff.ts';
export { verifyCamera, type Verification } from './assess/compare/verify.ts';
export { findGrid } from './vision/detect/corners/find-grid.ts';
export { detectorFor, type Detector } from './vision/detect/find-target.ts';
export { InputError } from './base/errors.ts';
export { tracksOfViews, type TrackSet } from './vision/features/tracks.ts';
export type { CalibratedCamera as CameraFile } from './camera/calibrated-camera.ts';
export { formatCameraFile } from './io/files/camera-file.ts';
export { parseCornerFile } from './io/files/corner-files.ts';
export { formatPoints, parsePoints, parseTracks } from './io/files/points-file.ts';
export type { CompactPose, Pose } from './base/geometry/pose.ts';
export type { Vec2, Vec3 } from './base/geometry/vector.ts';
export type { GrayImage, ImageSize, RgbaImage } from './base/image/image.ts';
export type { Photo } from './base/image/photo.ts';
export { convertCameras, type Conversion, type ConversionOptions } from './io/interchange/convert.ts';
export type { CameraSet } from './io/interchange/format.ts';
export { joinCameras, parseCameraFile, readCameras } from './io/interchange/read.ts';
export { FORMAT_NAMES, type FormatName } from './io/interchange/registry.ts';
export { lensOf, type Camera, type Lens } from './camera/models/camera.ts';
export { MODEL_NAMES, type ModelName } from './camera/models/registry.ts';
export { frameField } from './camera/rectify/framing.ts';
export { buildRemapTable, remap } from './camera/rectify/remap.ts';
export { calibrateRig, type RigInput, type RigOptions } from './estimate/rig/calibrate-rig.ts';
export type { Rig } from './estimate/rig/result.ts';
export type { SelfCalibration } from './estimate/selfcal/result.ts';
export { selfCalibrate, type SelfCalibrationOptions } from './estimate/selfcal/self-calibrate.ts';
export { reconstruct, type ReconstructionOptions } from './estimate/structure/reconstruct.ts';
export type { Reconstruction } from './estimate/structure/result.ts';
export { viewOfGrid, type CornerGrid } from './targets/grid.ts';
export type { Target } from './targets/registry.ts';
export { parseTarget } from './targets/target.ts';
export type { TargetView } from './targets/view.ts';
