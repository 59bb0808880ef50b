// A camera_info topic, as `rostopic echo` and `ros2 topic echo` print it.
import { Storage } from '../files/opencv-storage.ts';
import { readCameraInfo } from './camera-info.ts';
import type { CameraReader } from './format.ts';

const FIRST_KEY = /^[ \t]*(?:header|height|width|distortion_model|[DKRP]):/im;

/** Without the prompt and the warnings that a terminal shows before it, and without the messages that follow. */
function firstMessage(text: string): string {
  if (/^\s*\{/.test(text)) return text;
  return text.slice(Math.max(0, text.search(FIRST_KEY))).split(/^[ \t]*(?:---|\^C)/m, 1)[0];
}

export const rosTopic: CameraReader<'ros-topic'> = {
  name: 'ros-topic',
  label: 'ROS',
  recognises: (text) =>
    ['K', 'P', 'distortion_model'].every((key) => new RegExp(`\\b${key}"?[ \\t]*:`, 'i').test(text)) &&
    /\b(?:header|binning_x|height)"?[ \t]*:/.test(text) &&
    !text.includes('opencv-matrix'),
  read: (text, hints) => readCameraInfo(new Storage(firstMessage(text)), hints),
};
