import { basalt } from './basalt.ts';
import { boresight } from './boresight.ts';
import { camodocal } from './camodocal.ts';
import { colmapBinary } from './colmap-binary.ts';
import { colmap } from './colmap.ts';
import { euroc } from './euroc.ts';
import type { CameraFormat } from './format.ts';
import { gyroflow } from './gyroflow.ts';
import { kalibr } from './kalibr.ts';
import { mrcal } from './mrcal.ts';
import { ocamcalib } from './ocamcalib.ts';
import { opencv, opencvXml } from './opencv.ts';
import { orbSlam } from './orb-slam.ts';
import { rosIni } from './ros-ini.ts';
import { rosTopic } from './ros-topic.ts';
import { ros } from './ros.ts';
import { scriptDump } from './script-dump.ts';
import { woodScape } from './woodscape.ts';

/** A file is of the first that recognises it. */
export const READERS = [
  colmapBinary,
  boresight,
  basalt,
  mrcal,
  woodScape,
  gyroflow,
  orbSlam,
  camodocal,
  kalibr,
  euroc,
  rosIni,
  ros,
  rosTopic,
  opencvXml,
  opencv,
  colmap,
  ocamcalib,
  scriptDump,
] as const;

/** Those that are written too. */
export const FORMATS = READERS.filter((reader) => 'write' in reader);

export type ReaderName = (typeof READERS)[number]['name'];
export type FormatName = (typeof FORMATS)[number]['name'];
export const FORMAT_NAMES: FormatName[] = FORMATS.map(({ name }) => name);

export function formatNamed(name: FormatName): CameraFormat<FormatName> {
  return FORMATS[FORMAT_NAMES.indexOf(name)];
}
