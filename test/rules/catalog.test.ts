// A rule may be listed only if a test makes it fire and keeps it silent on a near miss.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { ruleCatalog } from '../../server/src/rules/catalog';
import { closeTest, contrastedCodes, firedCodes } from '../support/fired';

/** The folders whose tests, together, show every rule. */
const FOLDERS = [__dirname, path.join(__dirname, '..', 'workspace')];

const testFiles = FOLDERS.flatMap((folder) =>
  fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => path.join(folder, name)),
);
const filesRun = new Set([__filename]);

// These hooks are outside any suite, so they see the tests of every file.
afterEach(function () {
  filesRun.add(this.currentTest.file);
  closeTest();
});

after('every listed rule has fired, and has been silent on a near miss', () => {
  if (!testFiles.every((file) => filesRun.has(file))) return;
  const codes = [...ruleCatalog().keys()];
  const neverFired = codes.filter((code) => !firedCodes.has(code));
  const withoutNearMiss = codes.filter((code) => firedCodes.has(code) && !contrastedCodes.has(code));
  assert.deepEqual({ neverFired, withoutNearMiss }, { neverFired: [], withoutNearMiss: [] });
});
