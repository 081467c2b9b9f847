import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, it, onTestFinished, vi } from 'vitest';
import {
  prepareCertificateFolder,
  readCertificate,
  writeCertificate,
} from '../../server/certificate/folder.js';
import { withCertificateSaved } from '../../server/cli/certificate.js';
import { folderWith, MAX2, tightspec } from '../server/cli/command.js';
import { itWithService } from '../server/cli/service.js';
import { describeWith } from '../support/needs.js';
import { certificateOf, replayed, withIndex } from './support.js';

describeWith('z3', 'certificates for users', () => {
  it('tells by its exit status a mismatch from a solver that gives up, and from none', async () => {
    const files = await certificateOf({ source: MAX2 });
    const cwd = folderWith({ unsure: '#!/bin/sh\necho unknown\n' });
    writeCertificate(join(cwd, 'good'), files);
    writeCertificate(join(cwd, 'bad'), {
      ...files,
      'problem.tight': MAX2.replace('x2 x1)', 'x1 x2)'),
    });
    const replay = (...args) => tightspec(['replay', ...args], { cwd });
    expect(await replay('bad')).toMatchObject({
      exitCode: 4,
      stdout: expect.stringContaining('FAILED'),
    });
    expect((await replay('good', '--solver', './unsure')).exitCode).toBe(3);
    expect(await replay('good', '--solver', 'absent')).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('absent is not a program'),
    });
  });

  it('names each file and setting that gives the claims their meaning', async () => {
    const files = await certificateOf({
      source:
        '(import "problem.tight") (declare-var x Int) (declare-var o Int) (query (= o (next x)))',
      files: { 'problem.tight': '(define-fun next ((x Int)) Int (+ x 1))' },
      file: 'main.tight',
      goal: 'consequences',
    });
    const { stdout, exitCode } = await tightspec(['replay', folderWith(files)]);
    expect(stdout).toContain('reads:   imports/problem.tight as problem.tight');
    expect(stdout).toContain('reads:   derived.tight for the grammar');
    expect(stdout).toContain('note:    The goal is consequences');
    expect(exitCode).toBe(0);
  });

  itWithService('can be downloaded from the service', async ({ api }) => {
    const download = async (query) => {
      const id = await api.submit(MAX2, `?wait=true${query}`);
      return fetch(`${api.url}/v1/jobs/${id}/certificate`);
    };
    expect((await download('')).status).toBe(409);
    const archive = unzipSync(
      new Uint8Array(await (await download('&certificate=true')).arrayBuffer()),
    );
    const files = Object.entries(archive).filter(([path]) => !path.endsWith('/'));
    const folder = files.map(([path, bytes]) => [path.replace('certificate/', ''), bytes]);
    expect((await replayed(Object.fromEntries(folder))).outcomes).toEqual(['confirmed']);
  });
});

it("replaces an earlier certificate, and none of the user's files", async () => {
  const files = await certificateOf({ source: MAX2 });
  const folder = folderWith({ ...files, 'notes.txt': 'mine' });
  prepareCertificateFolder(folder, 'max2.tight');
  writeCertificate(folder, { 'index.json': '{}' });
  expect(readdirSync(folder)).toEqual(['index.json', 'notes.txt']);

  const file = join(folder, 'notes.txt');
  expect(() => prepareCertificateFolder(file, 'max2.tight')).toThrow(/a file, not a folder/);
  expect(() => readCertificate(file)).toThrow(/is a file; give the certificate's folder/);

  const mixed = folderWith({ ...files, 'mine.smt2': '(check-sat)' });
  expect(() => prepareCertificateFolder(mixed, 'max2.tight')).toThrow(/it has mine\.smt2/);

  const own = folderWith({ 'problem.tight': MAX2 });
  expect(() => prepareCertificateFolder(own, 'max2.tight')).toThrow(/it has problem\.tight/);
  expect(readFileSync(join(own, 'problem.tight'), 'utf8')).toBe(MAX2);
});

it('says at once that a certificate has nothing to check, and why', async () => {
  const certificate = withIndex(await certificateOf({ source: MAX2 }), (index) =>
    Object.assign(index, { claims: [], uncertified: [{ claim: 'best', reason: 'no time' }] }),
  );
  const error = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => error.mockRestore());
  const flags = { certificateFolder: folderWith({}) };
  await withCertificateSaved('max2.tight', flags, async () => ({ certificate }));
  expect(error).toHaveBeenCalledWith(expect.stringContaining('nothing to check: no time'));
});

it('names the place of a fault in the index, and reads no file outside its folder', async () => {
  const files = await certificateOf({ source: MAX2 });
  const read = (change) => () => readCertificate(folderWith(withIndex(files, change)));
  expect(read(({ claims }) => Object.assign(claims[1], { files: 3 }))).toThrow(
    /index\.json is not the index of a certificate: expected an array at claims\.1\.files/,
  );
  expect(read((index) => Object.assign(index, { format: 99 }))).toThrow(/install a newer one/);
  expect(read(({ problem }) => Object.assign(problem, { imports: { a: '../a.tight' } }))).toThrow(
    /cannot be a file of a certificate/,
  );
});
