import { capitalized, formatPixel, plusMinus, twoDigits } from '../../core/base/text.ts';
import { budgetTable, componentRows, costRows, faultsOf, shapeRows } from '../../core/estimate/alignment/describe.ts';
import type { StoredMirrorReading } from '../../core/estimate/alignment/mirror-reading.ts';
import {
  CENTER_LABELS,
  centringVerdict,
  labelOfAlignment,
  POSE_ADVICE,
  REFERENCE_LABELS,
  type Alignment,
} from '../../core/estimate/alignment/result.ts';
import { bullets, columns } from '../terminal/output.ts';

const figure = (value: number | null): string => (value === null ? 'none' : twoDigits(value));

function epsilonTestLines(result: Alignment): string[] {
  const about = `about ${formatPixel(result.center)}, ${CENTER_LABELS[result.centerSource]}`;
  const error = `tangential error ${figure(result.tangentialRmsPx)} px or ${figure(result.tangentialRmsDeg)}° RMS`;
  const lines = [
    `ε test: ${result.verdict}. ${result.reason}`,
    `  P = ${figure(result.P)} against ε = ${result.epsilon} (${figure(result.rawP)} before allowing for noise), ${about}`,
  ];
  if (result.tangentialRmsPx === null) return lines;
  return [...lines, `  ${error}; these views could see a fault of ${figure(result.visibleFaultDeg)}°`];
}

function centringLines(result: Alignment, rimSought: boolean): string[] {
  const { symmetryCenter, symmetryCenterErrorPx, offsetPx, rim } = result;
  const [verdict, reference] = [centringVerdict(result), REFERENCE_LABELS[result.referenceSource]];
  const state =
    verdict === null
      ? `not judged, measured from ${reference}. Give --tolerance to have it judged.`
      : `${verdict}, with a tolerance of ${result.tolerancePx} px from ${reference}`;
  const lines = [`Centring: ${offsetPx === null ? 'not measured' : state}`];
  if (symmetryCenter && offsetPx !== null)
    lines.push(
      `  centre of symmetry ${formatPixel(symmetryCenter)}, ${plusMinus(offsetPx, symmetryCenterErrorPx)} px off`,
    );
  if (rim) lines.push(`  rim's centre ${formatPixel(rim.center)}, ${figure(result.rimOffsetPx)} px off`);
  else if (rimSought) lines.push('  no rim was found');
  return lines;
}

function mirrorLines(pose: StoredMirrorReading): string[] {
  const heading = `Mirror pose: ${pose.verdict}, RMS ${twoDigits(pose.rmsPx)} px`;
  if (!pose.fits) return [heading];
  const faults = faultsOf(pose).map(({ name, text, tolerance }) => [
    capitalized(name),
    tolerance ? `${text}, against ${tolerance}` : text,
  ]);
  const budget = budgetTable(pose);
  return [
    heading,
    ...(pose.axisMissMm === null ? ['  a sphere has no axis, so tilt means nothing'] : []),
    ...columns([...faults, ...componentRows(pose), ...shapeRows(pose), ...costRows(pose)]),
    ...(budget ? [...columns([budget.head, ...budget.rows]), `  To shrink the largest: ${pose.improvement}`] : []),
  ];
}

export function summarizeAlignment(result: Alignment, rimSought: boolean): string[] {
  const { rim, mirrorPose } = result;
  const overall = labelOfAlignment(result).toLowerCase();
  return [
    ...epsilonTestLines(result),
    ...centringLines(result, rimSought),
    ...(mirrorPose ? mirrorLines(mirrorPose) : []),
    `Overall: ${overall}${rim && result.centringJudged && !mirrorPose ? `. ${POSE_ADVICE}` : ''}`,
    ...bullets(
      'Left out',
      result.views.flatMap(({ name, reason }) => (reason ? [`${name}. ${reason}`] : [])),
    ),
    ...bullets('Next', result.advice),
    ...bullets('Warning', result.warnings),
  ];
}
