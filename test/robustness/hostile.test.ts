import assert from 'node:assert/strict';
import { HEAP_LIMIT, HOSTILE_INPUTS, WITNESS, WITNESS_CODE } from '../../scripts/bench/hostile-inputs';
import { inProject } from '../cli/vkpass';

describe('hostile input, under a 512 MB heap', () => {
  for (const { name, files, refusal } of HOSTILE_INPUTS) {
    it(`${refusal ? 'refuses' : 'gets through'} ${name}`, () => {
      const hostile = files();
      const [main] = Object.keys(hostile);
      const { run } = inProject({ ...hostile, 'other.c': WITNESS });
      const { status, stdout, stderr } = run(`check --format json ${main} other.c`, {
        env: { NODE_OPTIONS: HEAP_LIMIT },
      });
      assert.match(stderr, refusal ? new RegExp(`^vkpass: ${main}: not checked: .*${refusal.source}.*\n$`) : /^$/);
      const errors = JSON.parse(stdout).diagnostics.filter(({ severity }) => severity === 'error');
      assert.deepEqual(
        errors.map(({ file, code }) => `${file} ${code}`),
        [...(refusal ? [] : [main]), 'other.c'].map((file) => `${file} ${WITNESS_CODE}`),
      );
      assert.equal(status, refusal ? 2 : 1);
    });
  }
});
