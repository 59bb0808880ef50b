import type { Suggestion } from '../../core/assess/guidance/candidates.ts';
import { footprintOf } from '../../core/assess/guidance/footprint.ts';
import { openingSuggestions } from '../../core/assess/guidance/opening.ts';
import { Steadiness } from '../../core/assess/guidance/steadiness.ts';
import { formatSize, type ImageSize } from '../../core/base/image/image.ts';
import { sizeMismatch } from '../../core/targets/detections.ts';
import { orientOnBoard, viewOfGrid } from '../../core/targets/grid.ts';
import { isNamed, type Target } from '../../core/targets/registry.ts';
import { countedPoints, misfitAdvice, targetName, USUAL_BOARD } from '../../core/targets/target.ts';
import { chooseRims } from '../../core/vision/rim/find-rim.ts';
import { type Ring } from '../../core/vision/rim/rings.ts';
import type { Lab } from '../lab/lab.ts';
import type { FrameDetection } from '../workers/detect-tasks.ts';
import { rememberLast } from '../workers/remember-last.ts';
import type { Coaching } from './report.ts';
import { assess, type Situation } from './situation.ts';

/** Nothing tells which part of a checkerboard is in view, so a view must show clearly more than half of it. */
const MIN_VISIBLE_FRACTION = 0.6;
/** Markers make part of a board as good as its corners, so this many will do. */
const ENOUGH_CODED_CORNERS = 20;
/** Of the time that a board must stay still. Before this it may only be pausing, so its focus is not judged. */
const MIN_STILL_FRACTION = 0.2;

/** Tells the operator what to do, frame by frame, and decides which frames to take. */
export class Coach {
  /** From the source's first frame, for the opening views. */
  rings: Ring[] | null = null;
  private readonly lab: Lab;
  private readonly sessionId: number;
  private readonly steadiness = new Steadiness();
  private readonly tried = new Set<string>();
  private readonly openings = rememberLast(openingSuggestions);
  private skipped: number[] = [];
  private situation: Situation | null = null;
  private suggestion: Suggestion | null = null;

  constructor(lab: Lab, sessionId: number) {
    this.lab = lab;
    this.sessionId = sessionId;
  }

  get board(): Target | null {
    return this.current().target;
  }

  /** The session has changed. */
  forget(): void {
    this.situation = null;
  }

  /** Passes over the present suggestion's direction. When none is left, all come back. */
  skip(): void {
    this.skipped = this.suggestion ? [...this.skipped, this.suggestion.sector] : [];
    this.forget();
  }

  observe({ grid: found, misfit, imageSize }: FrameDetection, nowMs: number): { coaching: Coaching; take: boolean } {
    const situation = this.current();
    const { done, busy, target } = situation;
    const coded = Boolean(found?.code);
    if (!busy) this.suggestion = done ? null : (situation.next ?? this.opening(situation, imageSize));
    const board = found?.code ? found.size : (situation.board ?? found?.size);
    // Until the user has given a size, a larger grid only means that the earlier views were cropped.
    const grid =
      found &&
      board &&
      (orientOnBoard(found, board) ?? (this.lab.sessions.get(this.sessionId).settings.board ? null : found));
    const coaching: Coaching = {
      sentence: this.suggestion?.sentence ?? 'Hold the board in a new place, and tilt it.',
      detail: '',
      outline: this.suggestion?.outline ?? [],
      held: 0,
      done,
    };
    const say = (words: Partial<Coaching>, take = false): ReturnType<Coach['observe']> => ({
      coaching: { ...coaching, ...words },
      take,
    });

    if (situation.imageSize && sizeMismatch(imageSize, situation.imageSize, '')?.usable === false) {
      const detail = `It gives ${formatSize(imageSize)}, which does not match the views so far. Or start a new session.`;
      return say({
        sentence: `Set the camera to ${formatSize(situation.imageSize)}.`,
        detail,
        outline: [],
        done: false,
      });
    }
    if (done)
      return say({
        sentence: 'Done. You can put the board down.',
        detail: 'The accuracy that you asked for is reached.',
      });
    if (situation.obstacle)
      return say({ sentence: 'Leave out the views that disagree.', detail: situation.obstacle, outline: [] });
    if (!grid || !board) {
      this.steadiness.lose();
      if (found && board)
        return say({
          sentence: 'Check the board’s size in Set up.',
          detail: `This one has ${countedPoints(target, found.size)}, not ${formatSize(board)}.`,
        });
      if (target && misfit) return say({ detail: misfitAdvice(target) });
      return say({ detail: `No ${isNamed(target) ? targetName(target) : 'board'} is in view.` });
    }
    const view = viewOfGrid('', grid, board, 1);
    const { held, sharp } = this.steadiness.observe(
      footprintOf(view),
      grid.edgeWidthPx,
      Math.hypot(...imageSize),
      nowMs,
      coded ? view : undefined,
    );
    if (busy) return say({ detail: 'Saved. Working out the next view…' });
    if (
      grid.corners.length <
      Math.min(coded ? ENOUGH_CODED_CORNERS : Infinity, MIN_VISIBLE_FRACTION * board[0] * board[1])
    )
      return say({ detail: 'Too little of the board is in view.' });
    if (held < MIN_STILL_FRACTION) return say({ detail: 'Match the outline roughly, then hold still.' });
    if (!sharp)
      return say({
        sentence: 'Bring the board into focus.',
        detail: 'It is too blurred here. Move it further away, or focus the lens.',
      });
    if (!situation.isWorthTaking(view)) return say({ detail: 'This view would add little. Move toward the outline.' });
    return say({ held, detail: 'Hold still…' }, held === 1);
  }

  private current(): Situation {
    // Assessing may start a job, whose change event would clear a situation that was stored first.
    const situation = this.situation ?? assess(this.lab, this.sessionId, this.skipped, this.tried);
    return (this.situation = situation);
  }

  private opening({ board, target, viewCount }: Situation, imageSize: ImageSize): Suggestion | null {
    const rims = chooseRims(this.rings ?? [], Math.min(...imageSize), []);
    const { fieldRadii } = this.lab.sessions.get(this.sessionId).settings;
    const open = this.openings(
      imageSize,
      { size: board ?? USUAL_BOARD, squareMm: 1, target },
      { rims, fieldRadii },
    ).filter(({ sector }) => !this.skipped.includes(sector));
    return open.at(viewCount % Math.max(1, open.length)) ?? null;
  }
}
