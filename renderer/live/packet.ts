import type { RgbaImage } from '../../core/base/image/image.ts';
import { rgbaOf } from '../../core/base/image/photo.ts';
import type { LiveReport } from '../../electron/live/report.ts';

/** `image` is null when the packet holds no pixels. */
export function readPacket(buffer: ArrayBuffer): { report: LiveReport; image: RgbaImage | null } {
  const length = new DataView(buffer).getUint32(0, true);
  const report = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length))) as LiveReport;
  if (report.status !== 'running' || report.channels === 0) return { report, image: null };
  const { channels, previewSize: [width, height] = [report.width, report.height] } = report;
  const samples = new Uint8Array(buffer, 4 + length);
  const isRgba = channels === 4;
  return {
    report,
    image: isRgba ? { width, height, data: samples } : rgbaOf({ width, height, channels, samples, fullScale: 255 }),
  };
}
