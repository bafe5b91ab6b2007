// The blocks of a Vulkan Profiles file, and how several of them add up.
import { LIMITS } from './table';
import type { PropertyValue } from './target';

/** One named block. Features and properties go by member name, whichever structure held them. */
export interface Block {
  readonly extensions: Set<string>;
  readonly features: Map<string, boolean>;
  /** The canonical names of the structures under `features`. */
  readonly featureStructs: Set<string>;
  readonly properties: Map<string, PropertyValue>;
  readonly formats: Map<bigint, bigint>;
}

/** All of `required` hold, and of each group of `alternatives` at least one block. */
export interface Capabilities {
  readonly required: Block[];
  readonly alternatives: Block[][];
}

type Question = (blocks: readonly Block[]) => boolean | undefined;

/** True if the answer is yes whichever alternative a device meets. */
export function guarantees({ required, alternatives }: Capabilities, question: Question): boolean | undefined {
  const answer = question(required);
  return answer || alternatives.some((group) => group.every((block) => question([...required, block]))) || answer;
}

/** The best value that holds whichever alternative a device meets. */
export function guaranteedValue(
  { required, alternatives }: Capabilities,
  name: string,
  read: (block: Block) => PropertyValue | undefined,
): PropertyValue | undefined {
  const weakest = alternatives.map((group) =>
    group.map(read).reduce((a, b) => (a === undefined || b === undefined ? undefined : combine(name, a, b, false))),
  );
  return [...required.map(read), ...weakest].reduce(
    (a, b) => (a === undefined || b === undefined ? (a ?? b) : combine(name, a, b, true)),
    undefined,
  );
}

/** The stronger or the weaker of two values of a property. */
export function combine(
  name: string,
  a: PropertyValue,
  b: PropertyValue,
  stronger: boolean,
): PropertyValue | undefined {
  const kind = LIMITS.find(name)?.[0];
  const merge = (x: unknown, y: unknown, lowIsStrong: boolean): unknown => {
    if (x === y) return x;
    if (x === undefined || y === undefined) return stronger ? (x ?? y) : undefined;
    if (kind === 'exact' || kind === 'noauto') return stronger ? x : undefined;
    if (typeof x === 'bigint' && typeof y === 'bigint') return stronger ? x | y : x & y;
    if (typeof x === 'boolean' && typeof y === 'boolean') return stronger;
    if (typeof x === 'number' && typeof y === 'number')
      return stronger === lowIsStrong ? Math.min(x, y) : Math.max(x, y);
    if (Array.isArray(x) && Array.isArray(y)) {
      return x.map((item, index) => merge(item, y[index], lowIsStrong || (kind === 'range' && index === 0)));
    }
    if (!isRecord(x) || !isRecord(y)) return stronger ? x : undefined;
    return Object.fromEntries(Object.keys({ ...x, ...y }).map((key) => [key, merge(x[key], y[key], lowIsStrong)]));
  };
  return merge(a, b, kind === 'min') as PropertyValue | undefined;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
