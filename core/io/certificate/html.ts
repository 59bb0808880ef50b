import { escapeMarkup as escape } from '../../base/text.ts';
import {
  FIGURE_SIZE,
  INK,
  LABEL_POINTS,
  VERDICT_MARKS,
  type Certificate,
  type CertificateSection,
  type Figure,
  type Table,
} from './document.ts';

const STYLE = `
body { max-width: 760px; margin: 32px auto; padding: 0 16px; color: ${INK.text}; background: #fff;
  font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 28px }
h2 { margin: 24px 0 8px; border-bottom: 2px solid ${INK.accent}; font-size: 17px; break-after: avoid }
.row { display: grid; grid-template-columns: 1fr 1fr; align-items: start; gap: 12px 28px; margin-bottom: 12px }
.wide { grid-column: 1 / 3 }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
tr { border-bottom: 1px solid ${INK.line} }
th, footer, p { color: ${INK.muted}; font-weight: 400 }
th, td { padding: 2px 0 2px 8px; text-align: right }
th:first-child { padding-left: 0; text-align: left; overflow-wrap: normal }
figure { margin: 0; break-inside: avoid }
figcaption { font-weight: 600 }
footer { margin-top: 32px }
.outcome { margin: 12px 0; padding: 8px 16px; border: 2px solid; break-inside: avoid }
.outcome strong { font-size: 28px }
.outcome p { margin: 0; color: ${INK.text} }
.blanks { display: flex; gap: 28px; margin-top: 48px; break-inside: avoid }
.blanks span { flex: 1; border-top: 1px solid ${INK.text}; color: ${INK.muted} }
.caution { color: ${INK.fail}; font-weight: 600 }`;

function formatTable({ head, rows, wide }: Table): string {
  const heading = head
    ? `<tr>${head.map((cell) => (cell ? `<th scope="col">${escape(cell)}</th>` : '<td></td>')).join('')}</tr>`
    : '';
  const body = rows.map(
    ([label, ...cells]) =>
      `<tr><th scope="row">${escape(label)}</th>${cells.map((cell) => `<td><bdi>${escape(cell)}</bdi></td>`).join('')}</tr>`,
  );
  return `<table${wide ? ' class="wide"' : ''}>${heading}${body.join('')}</table>`;
}

function formatFigure({ title, shapes, labels }: Figure): string {
  const marks = [
    ...shapes.map(
      ({ path, fill = 'none', stroke = 'none', width = 1 }) =>
        `<path d="${escape(path)}" fill="${fill}" stroke="${stroke}" stroke-width="${width}"/>`,
    ),
    ...labels.map(
      ({ x, y, text, align }) =>
        `<text x="${x}" y="${y}" text-anchor="${['start', 'middle', 'end'][2 * align]}">${escape(text)}</text>`,
    ),
  ];
  const svg =
    `<svg role="img" aria-label="${escape(title)}" viewBox="0 0 ${FIGURE_SIZE.join(' ')}" ` +
    `font-size="${LABEL_POINTS}" fill="${INK.muted}" stroke-linecap="round">`;
  return `<figure><figcaption>${escape(title)}</figcaption>${svg}${marks.join('')}</svg></figure>`;
}

function formatSection({ heading, tables, notes, figures, blanks }: CertificateSection): string {
  const row = (parts: string[]): string => (parts.length > 0 ? `<div class="row">${parts.join('\n')}</div>` : '');
  return [
    `<h2>${escape(heading)}</h2>`,
    row(tables.map(formatTable)),
    ...notes.map((note) => `<p dir="auto">${escape(note)}</p>`),
    row(figures.map(formatFigure)),
    ...(blanks
      ? [`<div class="blanks">${blanks.map((caption) => `<span>${escape(caption)}</span>`).join(' ')}</div>`]
      : []),
  ].join('\n');
}

/** One file that loads nothing and runs nothing. */
export function formatCertificateHtml(certificate: Certificate): string {
  const { title, subject, number, outcome, cautions, sections, footer } = certificate;
  const { sign, color } = VERDICT_MARKS[outcome.verdict];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escape([title, subject].filter(Boolean).join(': '))}</title>
<style>${STYLE}</style>
<main>
<h1>${escape(title)}</h1>
<p>${escape(subject)}</p>
<div class="outcome" style="color: ${color}"><strong>${sign} ${outcome.label}</strong> <p>${escape(outcome.reason)}</p></div>
${[...cautions.map((caution) => `<p class="caution">${escape(caution)}</p>`), ...sections.map(formatSection)].join('\n')}
</main>
<footer>Certificate ${escape(number)} · ${escape(footer)}</footer>
</html>
`;
}
