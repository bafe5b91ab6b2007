// A program is written once, with the alternatives of each value in place; mutating it is picking one of those.
import type { Random } from '../../support/random';

type Text = string | number;

const CHOICE = /‹(.*?)›/gs;

/** `valid` unless this place is mutated. No alternative knows which rule it breaks, and many break none. */
export const vary = (topic: string, valid: Text, ...others: Text[]) => `‹${[topic, valid, ...others].join('¦')}›`;

/** Mutates `count` places. Each topic is as likely as any other, however many places it has. */
export function settle(program: string, count: number, random: Random) {
  const places = [...program.matchAll(CHOICE)].map((match) => ({ at: match.index, topic: match[1].split('¦')[0] }));
  const topics = random.some([...new Set(places.map(({ topic }) => topic))], count, count);
  const mutated = topics.map((wanted) => random.pick(places.filter(({ topic }) => topic === wanted)).at);
  const text = program.replace(CHOICE, (_, choice: string, at: number) => {
    const [, valid, ...others] = choice.split('¦');
    return mutated.includes(at) ? random.pick(others) : valid;
  });
  return { text, topics };
}
