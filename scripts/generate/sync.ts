import type { Registry } from './registry';
import { type Element, nameOf, select } from './xml';

type Pair = readonly [bigint, bigint];

export function syncTables(registry: Registry): string {
  const stages = select(registry.root, 'sync', 'syncstage');
  const accesses = select(registry.root, 'sync', 'syncaccess');
  if (stages.length === 0) throw new Error(`vk.xml ${registry.version} is too old: it has no <sync> section`);
  const maskOf = (names: readonly string[]): bigint => names.reduce((mask, name) => mask | registry.value(name), 0n);
  const related = (elements: Element[], tag: string, attribute: string): Pair[] =>
    elements.flatMap((element) => {
      const names = select(element, tag)[0]?.attributes[attribute];
      return names ? [[registry.value(nameOf(element)), maskOf(names.split(','))] as const] : [];
    });
  const accessesNamed = (word: string): string =>
    hex(maskOf(accesses.map(nameOf).filter((name) => name.includes(word))));
  return [
    record('STAGE', registry, stages),
    record('ACCESS', registry, accesses),
    `export const READ_ACCESSES: bigint = ${accessesNamed('_READ_')};\n`,
    `export const WRITE_ACCESSES: bigint = ${accessesNamed('_WRITE_')};\n`,
    pairs('STAGE_EQUIVALENTS', related(stages, 'syncequivalent', 'stage')),
    pairs('ACCESS_EQUIVALENTS', related(accesses, 'syncequivalent', 'access')),
    pairs('ACCESS_SUPPORT', related(accesses, 'syncsupport', 'stage')),
    pairs('STAGE_ORDER', earlierStages(registry)),
  ].join('');
}

/** Each stage with those that precede it in some pipeline. */
function earlierStages(registry: Registry): Pair[] {
  const earlier = new Map<bigint, bigint>();
  for (const pipeline of select(registry.root, 'sync', 'syncpipeline')) {
    const stages = select(pipeline, 'syncpipelinestage');
    let passed = 0n;
    for (const { text } of stages.filter(({ attributes }) => attributes.order !== 'None')) {
      for (const unordered of stages.filter(({ attributes }) => attributes.before === text)) {
        passed |= registry.value(unordered.text);
      }
      const stage = registry.value(text);
      earlier.set(stage, (earlier.get(stage) ?? 0n) | passed);
      passed |= stage;
    }
  }
  return [...earlier].filter(([, before]) => before !== 0n);
}

/** Keys lack prefix, `_BIT` and vendor tag. A bit whose 32-bit name differs, such as TRANSFER, has both keys. */
function record(name: string, registry: Registry, elements: Element[]): string {
  const shorten = (full: string): string => full.replace(/^VK_(PIPELINE_STAGE|ACCESS)_(2_)?|_BIT(_[A-Z]+)?$/g, '');
  const entries = elements.flatMap((element) =>
    [nameOf(element), element.attributes.alias ?? nameOf(element)].map(
      (full) => `  ${shorten(full)}: ${hex(registry.value(full))},\n`,
    ),
  );
  const body = [...new Set(entries)].join('');
  return `const ${name}_BITS = {\n${body}};\nexport const ${name}: Readonly<typeof ${name}_BITS> = ${name}_BITS;\n`;
}

function pairs(name: string, rows: readonly Pair[]): string {
  const lines = rows.map(([key, mask]) => `  [${hex(key)}, ${hex(mask)}],\n`);
  return `export const ${name}: readonly (readonly [bigint, bigint])[] = [\n${lines.join('')}];\n`;
}

function hex(value: bigint): string {
  return `0x${value.toString(16)}n`;
}
