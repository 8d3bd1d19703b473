/** A map whose oldest values make room. An importer may serve many compiles, and never learns that one is over. */
export class RecentMap<T> {
  readonly #values = new Map<string, T>();

  constructor(readonly capacity = 2000) {}

  put(key: string, value: T): void {
    this.#values.delete(key);
    this.#values.set(key, value);
    if (this.#values.size <= this.capacity) return;
    // Finding the oldest key steps over all that were deleted before it, so several go at once.
    const oldest = this.#values.keys();
    for (let count = this.capacity / 64; count > 0; count--) this.#values.delete(oldest.next().value!);
  }

  get(key: string): T | undefined {
    return this.#values.get(key);
  }

  take(key: string): T | undefined {
    const value = this.#values.get(key);
    this.#values.delete(key);
    return value;
  }
}
