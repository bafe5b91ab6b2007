// Holds what the interpreter claims to know against what the program really passed.
import type { Datum, Pointer, Scalar } from '../../server/src/eval/snapshot';
import { locate } from '../../server/src/syntax/span';
import { analyze } from '../support/check';
import type { Compiler, Printed, PrintedCall } from './execute';
import { programText, type Program } from './program';

/** The share of printed values that must be known, so that knowing nothing cannot pass. */
export const KNOWN_FLOOR = 0.7;

/** One variant against one call. */
export class Agreement {
  known = 0;
  readonly faults: string[] = [];
  private readonly symbols = new Map<number, bigint>();

  constructor(claim: Datum, printed: Printed) {
    this.compare(claim, printed, 'info');
  }

  private compare(claim: Datum, printed: Printed, place: string) {
    if (claim.kind === 'scalar') this.compareScalar(claim, BigInt(printed as number), place);
    else if (claim.kind === 'pointer') this.comparePointer(claim, printed as Printed[] | null, place);
    else if (claim.kind === 'struct') {
      const { type, ...members } = printed as Record<string, Printed>;
      if (claim.type !== (type as unknown)) this.faults.push(`${place} is a ${type}, not a ${claim.type}`);
      else for (const name in members) this.compare(claim.members[name], members[name], `${place}.${name}`);
    }
  }

  private compareScalar({ value, ones, zeros, symbol, origin }: Scalar, real: bigint, place: string) {
    const fault = (claimed: string) => this.faults.push(`${place} is ${real}, not ${claimed}`);
    if (value !== undefined) this.known++;
    if (value !== undefined && value !== real) fault(`${value}`);
    else if (ones & ~real || zeros & real) fault(`a value with bits ${ones} set and ${zeros} clear`);
    else if (origin.how === 'uninitialized') fault('uninitialized');
    else if (symbol !== undefined && (this.symbols.get(symbol) ?? real) !== real)
      fault('equal to its symbol elsewhere');
    if (symbol !== undefined) this.symbols.set(symbol, real);
  }

  private comparePointer({ state, elements, capacity }: Pointer, real: Printed[] | null, place: string) {
    const length = real?.length ?? 0;
    if (state !== 'unknown' && state !== (real ? 'valid' : 'null')) this.faults.push(`${place} is not ${state}`);
    else if (elements.length > length) this.faults.push(`${place} has ${length} elements, not ${elements.length}`);
    else if ((capacity ?? length) < length)
      this.faults.push(`${place} has ${length} elements, not room for ${capacity}`);
    else elements.forEach((element, index) => this.compare(element, real![index], `${place}[${index}]`));
  }
}

function countValues(printed: Printed): number {
  if (typeof printed === 'number') return 1;
  return typeof printed === 'object' && printed
    ? Object.values(printed).reduce<number>((sum, part) => sum + countValues(part), 0)
    : 0;
}

export interface Result {
  /** The mean, over the program's calls, of the share of values that the best agreeing variant knows. */
  readonly knownShare?: number;
  readonly fault?: string;
}

export function compareProgram(text: string, calls: readonly PrintedCall[]): Result {
  let sites;
  try {
    sites = analyze(text).passes;
  } catch (error) {
    return { fault: `The analysis failed: ${(error as Error).stack}` };
  }
  const lineAt = (offset: number) => text.slice(text.lastIndexOf('\n', offset), text.indexOf('\n', offset));
  let sum = 0;
  for (const { site, info, input } of calls) {
    const here = sites.filter(({ span }) => lineAt(locate(span).start).includes(`devices[${site}]`));
    const variants = here.flatMap(({ variants }) => variants);
    if (!variants.length && here.some(({ resolved }) => resolved === 'none')) continue;
    const agreements = variants.map(({ pass }) => new Agreement(pass.struct, info));
    const [best] = agreements.sort((a, b) => a.faults.length - b.faults.length || b.known - a.known);
    const faults = best?.faults ?? ['the call was not seen'];
    if (faults.length) {
      return {
        fault: `With ${input}, none of the ${variants.length} variants of site ${site} agrees. In the nearest, ${faults.join('; ')}.`,
      };
    }
    sum += best.known / countValues(info);
  }
  return { knownShare: calls.length ? sum / calls.length : undefined };
}

export function meanKnownShare(results: readonly Result[]) {
  const shares = results.flatMap(({ knownShare }) => knownShare ?? []);
  return shares.reduce((sum, share) => sum + share, 0) / (shares.length || 1);
}

export function checkPrograms(programs: readonly Program[], compiler: Compiler) {
  const texts = programs.map(programText);
  return compiler.run(texts).map((calls, index) => compareProgram(texts[index], calls));
}
