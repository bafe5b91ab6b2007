// What the reading of a declaration took from the directives around it. Where the same holds, so does the reading.
import type { MacroLookup } from './macros';
import type { Step } from './directives';
import type { Surroundings } from './preprocess';

/** Passes questions on, and notes the answers. */
export class Reliance {
  private readonly verdicts: string[] = [];
  private readonly definitions = new Map<number, Map<string, string | undefined>>();

  watch(surroundings: Surroundings): Surroundings {
    return {
      step: (index) => {
        const step = surroundings.step(index);
        this.verdicts[index] = verdictOf(step);
        return step;
      },
      macros: (index) => {
        const lookup = surroundings.macros(index);
        const noted = this.definitions.get(index) ?? new Map<string, string | undefined>();
        this.definitions.set(index, noted);
        return (name): ReturnType<MacroLookup> => {
          const macro = lookup(name);
          noted.set(name, macro?.definition);
          return macro;
        };
      },
    };
  }

  holdsIn(surroundings: Surroundings): boolean {
    for (const [index, noted] of this.definitions) {
      const lookup = surroundings.macros(index);
      for (const name of noted.keys()) if (lookup(name)?.definition !== noted.get(name)) return false;
    }
    return this.verdicts.every((verdict, index) => verdict === verdictOf(surroundings.step(index)));
  }
}

function verdictOf(step: Step | undefined): string {
  return JSON.stringify([step?.name, step?.verdict]);
}
