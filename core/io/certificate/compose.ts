// What a certificate says.
import { VERDICT_LABELS } from '../../assess/conformity/result.ts';
import { needsOf } from '../../assess/conformity/spec.ts';
import { InputError } from '../../base/errors.ts';
import { formatSize } from '../../base/image/image.ts';
import { groupedNotices } from '../../base/notices.ts';
import { capitalized, twoDigits, withError } from '../../base/text.ts';
import { FOCAL_AND_CENTER } from '../../camera/models/model.ts';
import { modelNamed } from '../../camera/models/registry.ts';
import { budgetTable, costRows, faultsOf, shapeRows, type Fault } from '../../estimate/alignment/describe.ts';
import { labelOfAlignment, overallVerdict, type Alignment } from '../../estimate/alignment/result.ts';
import { listedParameters, opticsRows } from '../../estimate/intrinsics/describe.ts';
import { TRUST_LABELS, type Trust } from '../../estimate/intrinsics/result.ts';
import { measuredPairs, pairName, pairRows, poseConvention, poseRows } from '../../estimate/rig/describe.ts';
import type { Rig } from '../../estimate/rig/result.ts';
import { isNamed } from '../../targets/registry.ts';
import { MIXED_SIZES } from '../../targets/several-boards.ts';
import { targetName } from '../../targets/target.ts';
import { conformitySections } from './conformity-section.ts';
import type { Certificate, CertificateSection, Table } from './document.ts';
import { conformityOf, specOf, type Adjustment, type CertificateFacts, type CertifiedCamera } from './facts.ts';
import { invariantPlot, lensPlot, regionPlot, residualPlots, uncertaintyPlot } from './plots.ts';

type Row = [label: string, value: string | null | undefined];

const present = (rows: Row[]): string[][] => rows.flatMap(([label, value]) => (value ? [[label, value]] : []));
const px = (value: number | null | undefined): string | null =>
  typeof value === 'number' ? `${value.toFixed(3)} px` : null;
const formatMoment = (iso: string): string => `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;
const UNSTATED = 'Not recorded';

function describeTarget({ target, mixedSizes, squareMm, squareHeightMm, calibration }: CertificateFacts): string {
  if (calibration?.selfCalibrated) return 'None: self-calibrated';
  if (!target) return UNSTATED;
  const one = isNamed(target) ? targetName(target) : `Checkerboard, ${formatSize(target)} corners`;
  const name = mixedSizes ? capitalized(MIXED_SIZES) : one;
  return squareMm ? `${name}, ${squareMm}${squareHeightMm ? ` × ${squareHeightMm}` : ''} mm` : name;
}

/** A result that an older version stored has no `widenedBy`. */
function describeErrors({ widenedBy, errorFactor = 1 }: CertifiedCamera): string {
  if (widenedBy)
    return (
      'The errors include the views’ disagreement and the choice of model. ' +
      `They are ${twoDigits(widenedBy)} times what noise alone would give.`
    );
  const widen =
    errorFactor > 1 ? ` The views disagree by ${twoDigits(errorFactor)} times as much, so widen them by that.` : '';
  return `Standard errors assume independent noise.${widen}`;
}

function cameraSection(heading: string, camera: CertifiedCamera): CertificateSection {
  const { standardErrors, views, guidance, observedAnglesDeg } = camera;
  const uncertaintyPx = camera.uncertaintyPx ?? guidance?.uncertaintyPx;
  const rows = listedParameters(camera).map(([name, exact]) => {
    const { value, error } = withError(exact, standardErrors?.[name] ?? null);
    return [
      FOCAL_AND_CENTER.some((each) => each === name) ? `${name}, px` : name,
      value,
      error ? `± ${error}` : standardErrors ? 'held' : '–',
    ];
  });
  const figures = present([
    ['State', TRUST_LABELS[camera.trust as Trust]],
    ['Model', modelNamed(camera.model).label],
    ['Image size', `${formatSize(camera.imageSize)} px`],
    ...opticsRows(camera, camera.lengthUnit),
    ['RMS', px(camera.rms)],
    ['RMS on views left out', px(camera.heldOutRms)],
    ['Projection uncertainty', uncertaintyPx ? `${twoDigits(uncertaintyPx)} px` : null],
    ['Field covered', guidance && `${Math.floor(100 * guidance.coverage)}%`],
    ['Views used', camera.viewsUsed?.toString()],
    ['Points used, rejected', camera.pointsUsed ? `${camera.pointsUsed}, ${camera.pointsRejected}` : null],
    ['Seen off the axis', observedAnglesDeg?.map((angle) => `${Math.round(angle)}°`).join(' to ')],
  ]);
  return {
    heading,
    tables: [{ rows: figures }, { head: ['Parameter', 'Value', 'Standard error'], rows }],
    notes: [
      ...(standardErrors && !camera.selfCalibrated ? [describeErrors(camera)] : []),
      ...(camera.boardShape ? [camera.boardShape.message] : []),
      ...groupedNotices(camera.warnings ?? []),
    ],
    figures: [
      ...(views ? residualPlots({ ...camera, views }) : regionPlot(camera)),
      guidance ? uncertaintyPlot(guidance) : lensPlot(camera),
    ],
  };
}

/** A row for each thing, from its labelled values. */
function tableOf(corner: string, things: [name: string, values: string[][]][]): Table {
  const head = [corner, ...(things.at(0)?.[1].map(([label]) => label) ?? [])];
  return { wide: true, head, rows: things.map(([name, values]) => [name, ...values.map(([, value]) => value)]) };
}

function rigSections(rig: Rig): CertificateSection[] {
  const { cameras, lengthUnit, rms, boardShape, warnings } = rig;
  const pairs = tableOf(
    'Pair',
    measuredPairs(rig).map((pair) => [pairName(rig, pair), pairRows(rig, pair)]),
  );
  const poses = tableOf(
    'Camera',
    cameras.slice(1).map((camera) => [camera.name, poseRows(camera, lengthUnit)]),
  );
  const notes = [
    `The joint RMS is ${px(rms)}.`,
    ...(boardShape?.message ? [boardShape.message] : []),
    ...groupedNotices(warnings),
  ];
  return [
    { heading: 'Rig', tables: [pairs], notes, figures: [] },
    { heading: 'Where each camera is', tables: [poses], notes: [poseConvention(rig)], figures: [] },
    ...cameras.map((camera) => cameraSection(`Camera ${camera.name}`, { ...camera, lengthUnit, mirrored: undefined })),
  ];
}

function describeFault(name: Fault['name']): (check: Alignment) => string | null {
  return ({ mirrorPose }) => {
    const fault = mirrorPose && faultsOf(mirrorPose).find((each) => each.name === name);
    return fault ? fault.text + (fault.tolerance ? `, against ${fault.tolerance}` : '') : null;
  };
}

function describeOffset({ offsetPx, tolerancePx, centringJudged }: Alignment): string | null {
  if (offsetPx === null) return null;
  return `${twoDigits(offsetPx)} px, ${centringJudged === false ? 'not judged' : `against ${twoDigits(tolerancePx)}`}`;
}

const ALIGNMENT_ROWS: [label: string, of: (check: Alignment) => string | null][] = [
  ['Check', labelOfAlignment],
  ['P, against ε', ({ P, epsilon }) => (P === null ? null : `${twoDigits(P)}, against ${epsilon}`)],
  ['Off centre', describeOffset],
  ['Mirror’s tilt', describeFault('tilt')],
  ['Mirror’s decentre', describeFault('decentre')],
  ['Mirror’s axis miss', describeFault('axis miss')],
];

function describeAdjustment({ at, before, after }: Adjustment): string {
  const gauge = before && after ? ` The live gauge read ${before} at first, and ${after} at the end.` : '';
  return `The optics were adjusted${at ? ` on ${formatMoment(at)}` : ''}.${gauge}`;
}

function alignmentSection(facts: CertificateFacts): CertificateSection {
  const { before, after, adjustments = [] } = facts;
  const isJudged = needsOf(specOf(facts)).includes('alignment');
  const adjusted = before !== undefined || adjustments.length > 0;
  const checks = adjusted ? [before, after] : [after];
  const titles = adjusted ? ['As found', 'As left'] : ['As found'];
  const rows = ALIGNMENT_ROWS.map(([label, of], row) => [
    label,
    ...checks.map((check) => (check ? (of(check) ?? '–') : row === 0 ? 'Not checked' : '–')),
  ]);
  const table = {
    wide: adjusted,
    head: ['', ...titles],
    rows: rows.filter((row) => row.slice(1).some((cell) => cell !== '–')),
  };
  return {
    heading: 'Alignment',
    tables: (before ?? after) ? [table] : [],
    notes: [
      ...(isJudged ? [] : ['The spec has no limit on the alignment, so this check is no part of the verdict.']),
      ...adjustments.map(describeAdjustment),
      ...(adjusted && !before
        ? ['The alignment was not checked beforehand, so its state on arrival is not certified.']
        : []),
      ...(after ? [] : [adjusted ? 'Not checked since the adjustment.' : 'Not checked.']),
      ...(after && overallVerdict(after) !== 'pass' ? after.advice : []),
    ],
    figures: checks.flatMap((check, i) =>
      check?.histogram.some(Boolean) ? invariantPlot(check, `Asymmetry, ${titles[i].toLowerCase()}`) : [],
    ),
  };
}

function mirrorSections({ after }: CertificateFacts): CertificateSection[] {
  const pose = after?.mirrorPose;
  const budget = pose?.fits && budgetTable(pose);
  if (!budget) return [];
  const tables = [{ rows: [...shapeRows(pose), ...costRows(pose)] }, budget];
  return [{ heading: 'Mirror', tables, notes: pose.warnings ?? [], figures: [] }];
}

export function composeCertificate(facts: CertificateFacts): Certificate {
  const { camera, serial, operator, calibration, rig, before, after } = facts;
  if ((calibration ?? rig)?.trust === 'undetermined')
    throw new InputError(
      'The views did not determine the camera, so there is nothing to certify. Add views, and calibrate again.',
    );
  if (!(calibration ?? rig ?? before ?? after))
    throw new InputError('There is nothing to certify yet. Calibrate, or check the alignment.');
  const conformity = conformityOf(facts);
  const { verdict, reason } = conformity;
  const isChecked = before ?? after ?? facts.adjustments?.at(0);
  const who = [
    ['Camera', camera || UNSTATED],
    ['Serial number', serial || UNSTATED],
    ['Lab', facts.labName || UNSTATED],
    ['Operator', operator || UNSTATED],
  ];
  const what = [
    ['Number', facts.number],
    ['Measured', facts.measuredAt ? formatMoment(facts.measuredAt) : UNSTATED],
    ['Issued', formatMoment(facts.issuedAt)],
    ['Target', describeTarget(facts)],
  ];
  return {
    title: (calibration ?? rig) ? 'Calibration certificate' : 'Alignment certificate',
    subject: [camera, serial && `No. ${serial}`].filter(Boolean).join(', '),
    number: facts.number,
    outcome: { verdict, label: VERDICT_LABELS[verdict], reason },
    cautions: facts.cautions ?? [],
    sections: [
      { heading: 'Record', tables: [{ rows: who }, { rows: what }], notes: [], figures: [] },
      ...conformitySections(facts, conformity),
      ...(rig ? rigSections(rig) : []),
      ...(isChecked ? [alignmentSection(facts), ...mirrorSections(facts)] : []),
      ...(calibration ? [cameraSection('Calibration', calibration)] : []),
    ],
    footer: `Boresight ${facts.version}`,
  };
}
