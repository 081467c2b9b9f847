import type { Result } from '../../language/result.js';
import type { ProblemFlags } from './backend.js';

type Certified = Pick<Result, 'certificate'>;

/**
 * Runs a job, and moves the certificate from its answer to the folder that the flags name.
 * The folder is checked first, so that no search is spent on one that cannot be used.
 */
export async function withCertificateSaved<Answer extends Certified>(
  file: string,
  { certificateFolder: folder }: ProblemFlags,
  work: () => Promise<Answer>,
): Promise<Answer> {
  if (folder === undefined) return work();
  const { prepareCertificateFolder, readIndex, writeCertificate } = await import(
    '../certificate/folder.js'
  );
  prepareCertificateFolder(folder, file);
  const answer = await work();
  if (answer.certificate) {
    writeCertificate(folder, answer.certificate);
    const { claims, uncertified } = readIndex(folder);
    if (claims.length === 0) {
      const why = uncertified[0]?.reason ?? 'the answer claims no proof';
      console.error(`tightspec: the certificate has nothing to check: ${why}`);
    }
  } else console.error('tightspec: the job was stopped before it had a certificate');
  return { ...answer, certificate: undefined };
}
