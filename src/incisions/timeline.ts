import { indexAbove } from "../core/sorted.js";

/** A value that changes at given positions, which come in order. */
export class Timeline<T> {
  private readonly positions: number[] = [];
  private readonly values: T[] = [];

  constructor(private readonly first: T) {}

  set(position: number, value: T): void {
    this.positions.push(position);
    this.values.push(value);
  }

  at(position: number): T {
    const index = indexAbove(this.positions, position) - 1;
    return index < 0 ? this.first : this.values[index];
  }
}
