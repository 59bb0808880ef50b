// The public data sets, and what OpenCV 4.6 makes of them: boards found by either of its detectors, and its lowest RMS.
// Last is the held-out error of Boresight 0.1.0, which took the board as drawn but for a bow.
export const BOARD_SETS = [
  { name: 'mirror-vmr', board: '7x6', size: '1024x768', found: 10, rms: 0.346, releaseHeldOutRms: 0.278 },
  { name: 'mirror-omnidir', board: '9x6', size: '1280x960', found: 17, rms: 0.402, releaseHeldOutRms: 0.352 },
  { name: 'fisheye-urban', board: '8x6', size: '1032x778', found: 15, rms: 0.401, releaseHeldOutRms: 0.371 },
  { name: 'fisheye-circle', board: '6x4', size: '640x720', found: 26, rms: 0.32, releaseHeldOutRms: 0.188 },
  { name: 'fisheye-garage', board: '7x6', size: '1280x1024', found: 10, rms: 0.301, releaseHeldOutRms: 0.203 },
  { name: 'fisheye-3k', board: '8x6', size: '3008x3000', found: 5, rms: 1.477, releaseHeldOutRms: 1.697 },
  { name: 'pinhole-udacity', board: '9x6', size: '1280x720', found: 18, rms: 0.8, releaseHeldOutRms: 0.709 },
  { name: 'pinhole-sony', board: '6x4', size: '640x480', found: 13, rms: 0.139, releaseHeldOutRms: 0.142 },
];

/** Those with no mirror, each with the model that OpenCV has for it. */
export const LENS_SETS = BOARD_SETS.filter(({ name }) => !name.startsWith('mirror')).map((set) => ({
  ...set,
  model: set.name.startsWith('pinhole') ? 'pinhole' : 'kannala-brandt',
}));
