// Which of the window's cameras may stand in for one that OpenCV could not open.

export interface WindowDevice {
  deviceId: string;
  name: string;
}

/**
 * The same camera by its name, which Chromium follows with the USB ids. Failing that, the default one, but only where
 * `anyWillDo`: another camera's views must not join a session's, nor one camera stand in for several of a rig.
 */
export function standInFor(name: string | undefined, devices: WindowDevice[], anyWillDo: boolean): WindowDevice | null {
  const namesakes = devices.filter((device) => name && device.name.startsWith(name));
  if (namesakes.length === 1) return namesakes[0];
  return anyWillDo ? (namesakes.at(0) ?? devices.at(0) ?? null) : null;
}
