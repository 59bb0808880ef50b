import { DEFAULT_SPACING, type CodedTarget } from '../../core/targets/coded.ts';

export type TargetKind = 'checkerboard' | CodedTarget['kind'];

export const KIND_LABELS: [TargetKind, string][] = [
  ['checkerboard', 'Plain'],
  ['charuco', 'ChArUco'],
  ['aprilgrid', 'AprilGrid'],
];

/** What to tell the operator, and the board to start from. */
export const TARGET_KINDS: Record<TargetKind, { sentence: string; detail: string; example: CodedTarget | null }> = {
  checkerboard: {
    sentence: 'Count your board’s inner corners, where four squares meet.',
    detail: 'Or leave the size empty, and it is found from the views.',
    example: null,
  },
  charuco: {
    sentence: 'Count your board’s squares, and choose its markers’ dictionary.',
    detail: 'Both of OpenCV’s layouts are recognised, and so is an inverted or mirrored board.',
    example: { kind: 'charuco', squares: [11, 8], dictionary: '4X4_250', markerMm: null },
  },
  aprilgrid: {
    sentence: 'Count your board’s tags, and enter their spacing.',
    detail: 'The spacing is the gap between two tags, divided by the side of one. Kalibr’s boards have 0.3.',
    example: { kind: 'aprilgrid', tags: [6, 6], spacing: DEFAULT_SPACING },
  },
};
