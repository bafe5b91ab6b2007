// Compiles programs with g++ and collects what the stub prints.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** A pointer is null or the list of what it points at. */
export type Printed = number | null | Printed[] | { [member: string]: Printed };

export interface PrintedCall {
  readonly site: number;
  readonly info: Printed;
  /** One input that leads to this call. */
  readonly input: string;
}

const FLAGS = ['-std=c++20', '-w', '-fno-strict-aliasing', '-D_GLIBCXX_ASSERTIONS', '-DNDEBUG'];

export function canCompile() {
  const probe = '#if !__has_include(<vulkan/vulkan.hpp>) || !__has_include(<span>)\n#error\n#endif\n';
  return spawnSync('g++', [...FLAGS, '-E', '-x', 'c++', '-'], { input: probe }).status === 0;
}

export class Compiler {
  private readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vkpass-differential-'));
  private batches = 0;

  constructor() {
    fs.copyFileSync(path.join(__dirname, 'engine.h'), path.join(this.folder, 'engine.h'));
  }

  /** The different calls that each program makes, over all its inputs. */
  run(programs: readonly string[]): PrintedCall[][] {
    // Precompiling pays only when there is more than one batch.
    if (this.batches++ === 1) this.execute('g++', [...FLAGS, '-x', 'c++-header', 'engine.h']);
    const scoped = programs.map((text, index) => {
      const macros = [...text.matchAll(/^#define (\w+)/gm)].map(([, name]) => `#undef ${name}\n`);
      return `namespace program${index} {\n#line 2 "program ${index}"${text.replace(/.*/, '')}${macros.join('')}}\n`;
    });
    const calls = programs.map((_, index) => `runForEveryInput(${index}, program${index}::build);\n`);
    const unit = `#include "engine.h"\n${scoped.join('')}int main() {\n${calls.join('')}}\n`;
    fs.writeFileSync(path.join(this.folder, 'unit.cpp'), unit);
    this.execute('g++', [...FLAGS, '-fmax-errors=5', 'unit.cpp', '-o', 'unit']);
    const printed: PrintedCall[][] = programs.map(() => []);
    for (const line of this.execute(path.join(this.folder, 'unit'), []).split('\n').filter(Boolean)) {
      const { program, ...call } = JSON.parse(line);
      printed[program].push(call);
    }
    return printed;
  }

  dispose() {
    fs.rmSync(this.folder, { recursive: true, force: true });
  }

  private execute(command: string, options: string[]) {
    return execFileSync(command, options, { cwd: this.folder, encoding: 'utf8', maxBuffer: 1 << 30, stdio: 'pipe' });
  }
}
