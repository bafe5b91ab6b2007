const FIRST_SIZE = 16;

/** A map from two 32-bit integers. A `Map` would need a string or a boxed number for each key. */
export class PairTable<Value> {
  private keys = new Int32Array(0);
  private values: (Value | undefined)[] = [];
  private count = 0;

  get(a: number, b: number): Value | undefined {
    return this.count === 0 ? undefined : this.values[this.slotOf(a, b)];
  }

  set(a: number, b: number, value: Value): void {
    if (2 * this.count >= this.values.length) this.grow();
    const slot = this.slotOf(a, b);
    if (this.values[slot] === undefined) this.count++;
    this.keys[2 * slot] = a;
    this.keys[2 * slot + 1] = b;
    this.values[slot] = value;
  }

  private slotOf(a: number, b: number): number {
    const { keys, values } = this;
    const mask = values.length - 1;
    let slot = mix(mix(0, a), b) & mask;
    while (values[slot] !== undefined && (keys[2 * slot] !== a || keys[2 * slot + 1] !== b)) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const { keys, values } = this;
    const size = Math.max(FIRST_SIZE, 4 * values.length);
    this.keys = new Int32Array(2 * size);
    this.values = new Array<Value | undefined>(size).fill(undefined);
    this.count = 0;
    values.forEach((value, slot) => {
      if (value !== undefined) this.set(keys[2 * slot] as number, keys[2 * slot + 1] as number, value);
    });
  }
}

/** Adds a number to a hash. */
export function mix(hash: number, part: number): number {
  const product = Math.imul(hash ^ part, 0x9e3779b1);
  return product ^ (product >>> 15);
}
