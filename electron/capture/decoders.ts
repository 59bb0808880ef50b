// Chooses among the decoders that this computer has: OpenCV where it is built, and otherwise ffmpeg.
import { resolve } from 'node:path';
import { InputError } from '../../core/base/errors.ts';
import { ffmpegDecoder } from './ffmpeg/decoder.ts';
import { findFfmpeg, installAdvice } from './ffmpeg/program.ts';
import type { Decoder, LiveAddress, Video } from './frames/video.ts';
import { findOpenCv } from './opencv/addon-location.ts';
import { addonLoads, openCvDecoder } from './opencv/decoder.ts';

/** The best first. Each is looked for only when it is wanted, and anew, so that one installed meanwhile is found. */
async function* decoders(): AsyncGenerator<Decoder> {
  const runtime = findOpenCv();
  if (runtime && (await addonLoads(runtime))) yield openCvDecoder(runtime);
  const ffmpeg = await findFfmpeg();
  if (ffmpeg) yield ffmpegDecoder(ffmpeg);
}

export async function bestDecoder(): Promise<Decoder | null> {
  for await (const decoder of decoders()) return decoder;
  return null;
}

export function videoAdvice(): string {
  return `Reading this video needs ffmpeg. ${installAdvice()}`;
}

/** A file that OpenCV cannot read goes on to ffmpeg, which is often newer. So does a raw stream, which it cannot count. */
export async function openVideo(path: string): Promise<Video> {
  let refusal = new InputError(videoAdvice());
  let uncounted: Video | undefined;
  for await (const decoder of decoders()) {
    try {
      const video = await decoder.openVideo(resolve(path));
      if (video.frameCount > 0) return video;
      uncounted = video;
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      refusal = thrown;
    }
  }
  if (uncounted) return uncounted;
  throw refusal;
}

export function liveAdvice(): string {
  return `Network cameras and playing a video need ffmpeg. ${installAdvice()}`;
}

export async function decoderFor({ kind }: LiveAddress): Promise<Decoder> {
  const decoder = await bestDecoder();
  if (kind === 'camera' && decoder?.name !== 'opencv')
    throw new InputError('A camera cannot be opened by its number here. Choose it by its name under Source.');
  if (!decoder) throw new InputError(liveAdvice());
  return decoder;
}
