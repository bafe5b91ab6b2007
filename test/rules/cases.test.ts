// Whole programs in pairs: NAME.bad has the mistake that its `// expect:` comment names, NAME.good is valid.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { findings } from '../support/check';

const CASES = path.join(__dirname, '..', 'cases');

for (const folder of fs.readdirSync(CASES)) {
  describe(`programs in cases/${folder}`, () => {
    for (const name of fs.readdirSync(path.join(CASES, folder))) {
      it(name, () => {
        const source = fs.readFileSync(path.join(CASES, folder, name), 'utf8');
        const found = findings(source, { name });
        const expected = /\/\/ expect: (.*)/.exec(source)?.[1].trim().split(/\s+/);
        assert.equal(expected !== undefined, name.includes('.bad.'));
        const faults = expected
          ? expected.filter((code) => !found.some((finding) => finding.code === code)).map((code) => `missed ${code}`)
          : found.filter(({ severity }) => /error|warning/.test(severity)).map(({ code, line }) => `${line}: ${code}`);
        assert.deepEqual(faults, []);
      });
    }
  });
}
