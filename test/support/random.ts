import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** Seeded choices. Each `stream` of a seed is independent, so one case can be made again without those before it. */
export class Random {
  private readonly generator;

  constructor(seed: number, stream = 0) {
    this.generator = xoroshiro128plus(Math.imul(seed, 0x9e3779b1) ^ Math.imul(stream + 1, 0x85ebca6b));
    this.generator.jump();
  }

  /** Both ends are included. */
  int(lowest: number, highest: number): number {
    return uniformInt(this.generator, lowest, highest);
  }

  chance(probability: number) {
    return this.int(0, 9999) < probability * 10000;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.int(0, items.length - 1)];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.int(0, rest.length - 1), 1)[0]);
  }

  /** Between `fewest` and `most` different items. */
  some<Item>(items: readonly Item[], fewest: number, most: number): Item[] {
    return this.shuffled(items).slice(0, this.int(fewest, most));
  }

  times<Item>(fewest: number, most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.int(fewest, most) }, (_, index) => make(index));
  }
}
