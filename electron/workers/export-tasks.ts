// The worker tasks that make files for other tools and for people.
import { createHash } from 'node:crypto';
import type { Certificate } from '../../core/io/certificate/document.ts';
import type { Measured } from '../../core/io/certificate/facts.ts';
import type { Conversion, ConversionOptions } from '../../core/io/interchange/convert.ts';
import type { CameraSet } from '../../core/io/interchange/format.ts';
import type { FormatName } from '../../core/io/interchange/registry.ts';
import manifest from '../../package.json' with { type: 'json' };

export const CERTIFICATE_FORMATS = ['pdf', 'html'] as const;
export type CertificateFormat = (typeof CERTIFICATE_FORMATS)[number];
/** Without a `number` of the lab's own, it is given one. */
export type SessionFacts = Measured & { number?: string };

/**
 * The day of the measurement, and a digest of all that the certificate says but for when and by what version it was printed.
 * So a reprint has the same number on any computer, and no two certificates that differ share one.
 */
function numberOf(draft: Certificate, measuredAt = ''): string {
  const digest = createHash('sha256')
    .update(JSON.stringify([draft, measuredAt]))
    .digest('hex')
    .toUpperCase();
  return [measuredAt.slice(0, 10).replaceAll('-', ''), digest.slice(0, 5), digest.slice(5, 10)]
    .filter(Boolean)
    .join('-');
}

export async function issueCertificate(facts: SessionFacts): Promise<Certificate> {
  const { composeCertificate } = await import('../../core/io/certificate/compose.ts');
  const number =
    facts.number || numberOf(composeCertificate({ ...facts, number: '', issuedAt: '', version: '' }), facts.measuredAt);
  return composeCertificate({ ...facts, number, issuedAt: new Date().toISOString(), version: manifest.version });
}

export async function printCertificate(certificate: Certificate, format: CertificateFormat): Promise<Uint8Array> {
  if (format === 'html') {
    const { formatCertificateHtml } = await import('../../core/io/certificate/html.ts');
    return new TextEncoder().encode(formatCertificateHtml(certificate));
  }
  const [{ formatCertificatePdf }, { fontsFor }] = await Promise.all([
    import('../../core/io/certificate/pdf.ts'),
    import('./fonts.ts'),
  ]);
  const words = JSON.stringify(certificate, (key, value: unknown) => (key === 'shapes' ? undefined : value));
  return formatCertificatePdf(certificate, fontsFor(words));
}

// Each loads its own code, since most threads never run it.
export const exportTasks = {
  async convert({
    set,
    to,
    options,
  }: {
    set: CameraSet;
    to: FormatName;
    options: ConversionOptions;
  }): Promise<Conversion> {
    return (await import('../../core/io/interchange/convert.ts')).convertCameras(set, to, options);
  },

  async certificate({ facts, format }: { facts: SessionFacts; format: CertificateFormat }): Promise<Uint8Array> {
    return printCertificate(await issueCertificate(facts), format);
  },
};
