// Judges how far the places of a rig's cameras can be trusted, and says what to add.
import { counted, listed, twoDigits } from '../../base/text.ts';
import type { Doubt as StatedDoubt, Trust } from '../intrinsics/result.ts';
import { groupsOf } from './chain.ts';
import type { Rig } from './result.ts';
import { ifSeparate, TURN_THE_RIG, type RigWording } from './wording.ts';

type Figures = Omit<Rig, 'trust' | 'warnings'>;

export interface Doubt {
  trust: Trust;
  warning: string;
  /** By default, `model`. */
  kind?: StatedDoubt['kind'];
}

/** With fewer shared frames, one that is out of step cannot be told from the rest. */
const ENOUGH_SHARED_FRAMES = 3;
/** As a fraction of the baseline. Every depth that the rig measures is off by as much. */
const WEAK_BASELINE_ERROR = 0.01;
/**
 * Multiples of the error that a camera leaves by itself, which a rigid rig hardly raises.
 */
const STRAINED = 1.5;
const HOPELESS = 5;
/** Of the diagonal. A hand that holds the board between two shutters leaves this much, and the errors allow for it. */
const SLACK = 1e-4;
/** When more of the shared frames than this are out of step, the rest may be so too, by less than can be seen. */
const MANY_UNSYNCHRONISED = 0.25;

function checkStrain({ cameras, separateBoards }: Figures, wording: RigWording): Doubt[] {
  return cameras
    .map((camera) => ({ ...camera, slackPx: SLACK * Math.hypot(...camera.imageSize) }))
    .filter(({ rms, rmsAlone, slackPx }) => rms > STRAINED * rmsAlone + slackPx)
    .map(({ name, rms, rmsAlone, slackPx }) => ({
      trust: rms > HOPELESS * (rmsAlone + slackPx) ? 'undetermined' : 'weak',
      warning:
        `${name} leaves ${twoDigits(rms)} px in the rig, against ${twoDigits(rmsAlone)} px by itself. ` +
        (separateBoards
          ? 'Check that the mount is rigid and that no board moved, and hold the rig still for each frame.'
          : `Check that the mount is rigid, and hold the board still for each frame. ${ifSeparate(wording)}`),
    }));
}

function checkConnectivity({ cameras, baselines }: Figures): Doubt[] {
  const firm = baselines.filter(({ sharedFrames }) => sharedFrames >= ENOUGH_SHARED_FRAMES);
  const groups = groupsOf(
    cameras.length,
    firm.map((baseline) => baseline.cameras),
  );
  return baselines
    .filter(
      ({ cameras: [a, b], sharedFrames }) =>
        sharedFrames > 0 && !groups.some((group) => group.includes(a) && group.includes(b)),
    )
    .map(({ cameras: [a, b], sharedFrames }) => ({
      trust: 'weak',
      warning:
        `${cameras[a].name} and ${cameras[b].name} share only ${counted(sharedFrames, 'frame')}, too few to check ` +
        'one against another. Add views that both see.',
    }));
}

function checkBaselines({ cameras, baselines, lengthUnit, separateBoards }: Figures): Doubt[] {
  return baselines
    .filter(
      ({ length, standardError, sharedFrames }) => sharedFrames > 0 && !(standardError < WEAK_BASELINE_ERROR * length),
    )
    .map(({ cameras: [a, b], standardError }) => ({
      trust: 'weak',
      kind: 'baseline',
      warning:
        `The baseline from ${cameras[a].name} to ${cameras[b].name} is known only to ±${twoDigits(standardError)} ${lengthUnit}. ` +
        (separateBoards
          ? `Bring the boards closer. ${TURN_THE_RIG}`
          : 'Add views that both see, with the board close and tilted.'),
    }));
}

function checkSynchrony({ frames, separateBoards }: Figures, wording: RigWording): Doubt[] {
  const faulty = frames.filter(({ synchronised }) => !synchronised);
  if (faulty.length === 0) return [];
  const sound = frames.filter(({ synchronised, views }) => synchronised && views.filter(({ used }) => used).length > 1);
  const many = faulty.length > MANY_UNSYNCHRONISED * (faulty.length + sound.length);
  const names = listed(faulty.map(({ name }) => name));
  const subject = faulty.length === 1 ? `Frame ${names} is` : `Frames ${names} are`;
  const otherwise = separateBoards ? 'Check too that no board moved.' : ifSeparate(wording);
  const advice = many
    ? ` With so many, check that the cameras fire together and that the mount did not move. ${otherwise}`
    : '';
  return [{ trust: many ? 'weak' : 'good', warning: `${subject} not synchronised, and left out.${advice}` }];
}

/** `ofFit` are the doubts that the figures do not show. */
export function assessRig(
  rig: Figures,
  wording: RigWording,
  ofFit: readonly Doubt[],
): Required<Pick<Rig, 'trust' | 'warnings' | 'doubts'>> {
  // A baseline that is not determined has no error worth a warning of its own.
  const ofBaselines = ofFit.some(({ trust }) => trust === 'undetermined') ? [] : checkBaselines(rig);
  const doubts = [
    ...ofFit,
    ...checkStrain(rig, wording),
    ...checkSynchrony(rig, wording),
    ...checkConnectivity(rig),
    ...ofBaselines,
  ];
  const trusts = [...doubts, ...rig.cameras].map(({ trust }) => trust);
  const trust = (['undetermined', 'weak'] as const).find((each) => trusts.includes(each)) ?? 'good';
  return {
    trust,
    warnings: doubts.map(({ warning }) => warning),
    doubts: doubts.flatMap(({ trust, kind = 'model', warning }) =>
      trust === 'good' ? [] : { kind, message: warning },
    ),
  };
}
