// Finds the system's ffmpeg, and runs it. Arguments never pass through a shell.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';

export interface Ffmpeg {
  program: string;
  /** Version 5.1 renamed some options, and later versions drop the old names. */
  isRecent: boolean;
}

export interface FfmpegRun {
  child: ChildProcessWithoutNullStreams;
  /** `complaint` is the start of what it printed as errors. `status` is null when it crashed or was killed. */
  ended: Promise<{ status: number | null; complaint: string }>;
}

/** An app that is opened from the Finder does not have these on its path. */
const MAC_PLACES = ['/opt/homebrew/bin/ffmpeg', '/usr/local/bin/ffmpeg', '/opt/local/bin/ffmpeg'];
const MAX_COMPLAINT_LENGTH = 4000;

const running = new Set<ChildProcessWithoutNullStreams>();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

export function installAdvice(platform = process.platform): string {
  if (platform === 'darwin') return 'Install it with "brew install ffmpeg", and try again.';
  if (platform === 'win32') return 'Install it with "winget install ffmpeg", and start Boresight again.';
  return 'Install it, on Debian or Ubuntu with "sudo apt install ffmpeg", and try again.';
}

export function runFfmpeg({ program }: Pick<Ffmpeg, 'program'>, args: readonly string[]): FfmpegRun {
  const child = spawn(program, ['-nostdin', '-hide_banner', '-loglevel', 'error', ...args], { windowsHide: true });
  running.add(child);
  let complaint = '';
  child.stderr.on('data', (text: Buffer) => (complaint = (complaint + String(text)).slice(0, MAX_COMPLAINT_LENGTH)));
  // Its end is told by its status.
  child.stdin.on('error', () => {});
  const ended = new Promise<number | null>((resolve) => child.on('close', resolve).on('error', () => resolve(null)));
  return { child, ended: ended.then((status) => ({ status, complaint })).finally(() => running.delete(child)) };
}

/** Ends it without waiting for what it has yet to write. */
export function stopFfmpeg({ child }: FfmpegRun): void {
  child.kill('SIGKILL');
  child.stdout.destroy();
}

async function accepts(program: string, options: readonly string[]): Promise<boolean> {
  const { child, ended } = runFfmpeg({ program }, [...options, '-version']);
  child.stdout.resume();
  return (await ended).status === 0;
}

/** `BORESIGHT_FFMPEG` names one that is not on the path. */
export async function findFfmpeg(): Promise<Ffmpeg | null> {
  const named = process.env.BORESIGHT_FFMPEG;
  for (const program of named ? [named] : ['ffmpeg', ...(process.platform === 'darwin' ? MAC_PLACES : [])]) {
    if (await accepts(program, ['-fps_mode', 'passthrough'])) return { program, isRecent: true };
    if (await accepts(program, [])) return { program, isRecent: false };
  }
  return null;
}

/** A file's name is never read as a protocol, and a playlist in a video's clothes cannot reach the network. */
export function fileInput(path: string): string[] {
  return ['-protocol_whitelist', 'file', '-noautorotate', '-i', `file:${path}`];
}

/** The first video that is not a cover picture. */
export const FIRST_VIDEO = ['-map', '0:V:0'];

/** Every frame once, as `readPnmFrames` takes them. By default ffmpeg drops and repeats frames to even out their rate. */
export function pnmOutput({ isRecent }: Ffmpeg, color: boolean): string[] {
  return [
    ...FIRST_VIDEO,
    ...[isRecent ? '-fps_mode' : '-vsync', 'passthrough'],
    ...(color ? ['-pix_fmt', 'rgb24', '-c:v', 'ppm'] : ['-pix_fmt', 'gray', '-c:v', 'pgm']),
    // The encoder's own threads would only hold frames back.
    ...['-threads', '1', '-f', 'image2pipe', 'pipe:1'],
  ];
}
