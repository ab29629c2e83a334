/** Keeps the last few things that were costly to make. */
export class Recent<Value> {
  private readonly values = new Map<string, Value>();
  private readonly capacity: number;
  private readonly release: (value: Value) => void;

  constructor(capacity: number, release: (value: Value) => void = () => undefined) {
    this.capacity = capacity;
    this.release = release;
  }

  async get(key: string, make: () => Value | Promise<Value>): Promise<Value> {
    const value = this.values.get(key) ?? (await make());
    this.values.delete(key);
    this.values.set(key, value);
    this.keepOnly(this.capacity);
    return value;
  }

  keepOnly(count: number): void {
    for (const [key, oldest] of this.values) {
      if (this.values.size <= count) return;
      this.values.delete(key);
      this.release(oldest);
    }
  }
}
