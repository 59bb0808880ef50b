// What to do next about a session's views, and the control that does it.
import type { Job } from '../../core/assess/conformity/jobs.ts';
import { MIN_VIEWS } from '../../core/assess/guidance/plan.ts';
import { counted } from '../../core/base/text.ts';
import { pointNoun, searchAdvice, targetName } from '../../core/targets/target.ts';
import { cutShort, resumeAdvice } from '../import/cut-short.ts';
import type { OpenSession } from '../session/open-session.svelte.ts';
import type { Guidance } from '../session/solving.svelte.ts';
import type { StepName } from '../session/step-names.ts';
import { wrongBoard } from '../session/wrong-board.ts';

export interface NextMove extends Guidance {
  action?: 'resume' | 'search' | 'fix board';
  links?: { step: StepName; label: string; job?: Job; primary?: boolean }[];
}

const SWEEP_ADVICE = 'Turn the camera on the spot, left and right and then up and down. Photos should overlap by half.';

function inSweep({ views, state: { sceneViewIds, usableViews } }: OpenSession): NextMove {
  if (views.length === 0) return { sentence: 'Go live, or add a video or photos of a sweep.', detail: SWEEP_ADVICE };
  const showsBoard = usableViews >= MIN_VIEWS;
  const links: NextMove['links'] = showsBoard
    ? [{ job: 'lens', step: 'calibrate', label: 'Use the board', primary: false }]
    : [];
  if (sceneViewIds.length === 0) return { sentence: 'Add more views of the scene.', detail: SWEEP_ADVICE, links };
  return {
    sentence: 'Look over the views, then self-calibrate.',
    detail: showsBoard ? 'They show a board, and a calibration from that would be surer.' : undefined,
    links: [...links, { step: 'selfcal', label: 'Self-calibrate' }],
  };
}

function withNoBoard({ views, settings, state }: OpenSession): NextMove {
  const [sought, advice] = [
    settings.board ? `the ${targetName(state.target)}` : 'your board',
    searchAdvice(settings.board),
  ];
  if (views.length === 0)
    return {
      sentence: `Go live, or add photos of ${sought}.`,
      detail: 'Take ten or more, with the board tilted, and reach every edge of the picture.',
    };
  // A board that was described and is not found is a fault to put right, and no reason to do without one.
  if (state.sceneViewIds.length > 0 && !settings.board && state.rigId === null)
    return {
      sentence: 'These views show no board. Calibrate without one?',
      detail: `Or is there a board? ${advice}`,
      links: [{ job: 'field', step: 'selfcal', label: 'Calibrate with no board' }],
    };
  return {
    sentence: `Add sharp photos that show ${sought}.`,
    detail: state.warnings[0] ?? `No board was found. ${advice}`,
    links: [{ step: 'setup', label: 'Check the board' }],
  };
}

function withBoard({ job, views, state: { usableViews, target } }: OpenSession): NextMove {
  const boardCount = usableViews + views.flatMap(({ otherBoards }) => otherBoards).length;
  const [step, label] =
    job === 'mirror' ? (['align', 'Check the alignment'] as const) : (['calibrate', 'Calibrate'] as const);
  const isEnough = boardCount >= MIN_VIEWS;
  return {
    sentence: isEnough
      ? `Look over the ${pointNoun(target)}s, then ${label.toLowerCase()}.`
      : 'Add more views, with the board tilted and near the edges.',
    detail:
      boardCount > usableViews
        ? `${boardCount} boards were found in ${counted(views.length, 'photo')}, and each is a view.`
        : `The board was found in ${usableViews} of ${counted(views.length, 'view')}.`,
    links: [{ step, label, primary: isEnough }],
  };
}

export function nextMove(session: OpenSession): NextMove {
  const { usableViews, sceneViewIds, imageSize, frameSplit } = session.state;
  const [failure, unfinished] = [
    session.failure('import'),
    cutShort(session.missingFiles, resumeAdvice(session.missingFiles, false)),
  ];
  const waiting = session.views.filter(({ status }) => status === 'waiting').length;
  if (failure)
    return { sentence: 'The import failed.', detail: failure, failed: true, action: unfinished ? 'resume' : undefined };
  if (unfinished) return { ...unfinished, action: 'resume' };
  if (waiting > 0)
    return {
      sentence: `Search the ${counted(waiting, 'remaining photo')}.`,
      detail: session.failure('detection') ?? undefined,
      action: 'search',
    };
  // The controls for these two are at the top of the side.
  if (frameSplit)
    return { sentence: 'Split these photos into a rig.', detail: 'Each holds the pictures of several cameras.' };
  if (!imageSize && usableViews + sceneViewIds.length > 0)
    return { sentence: 'Enter the size of the pictures.', detail: 'A points file does not hold it.' };
  if (session.job === 'field') return inSweep(session);
  const wrong = wrongBoard(session);
  if (wrong) return { ...wrong, action: 'fix board' };
  return usableViews === 0 ? withNoBoard(session) : withBoard(session);
}
