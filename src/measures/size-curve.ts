import { indexAbove } from "../core/sorted.js";

/** A text's running size: measured at a few positions, its knots, and a straight line between. */
export class SizeCurve {
  constructor(
    readonly positions: number[],
    readonly totals: number[],
  ) {}

  get lastPosition(): number {
    return this.positions[this.positions.length - 1];
  }

  get lastTotal(): number {
    return this.totals[this.totals.length - 1];
  }

  /** A copy without the knots that `position` and later ones do not need. */
  from(position: number): SizeCurve {
    const first = this.segmentAt(position);
    return new SizeCurve(this.positions.slice(first), this.totals.slice(first));
  }

  /** The index of the knot that starts the segment around `position`. */
  segmentAt(position: number): number {
    return segmentOf(this.positions, position);
  }

  totalAt(position: number): number {
    return interpolate(this.positions, this.totals, position);
  }

  /** The last position whose running size is `total`. */
  positionOf(total: number): number {
    return interpolate(this.totals, this.positions, total);
  }

  /**
   * The distance from `total` to the nearest measured total. The straight line cannot be more wrong
   * than that.
   */
  doubtAt(total: number): number {
    const { totals } = this;
    const index = segmentOf(totals, total);
    return Math.max(0, Math.min(total - totals[index], (totals[index + 1] ?? total) - total));
  }

  add(position: number, total: number): void {
    const index = indexAbove(this.positions, position);
    const atMost = this.totals[index] ?? Infinity;
    this.totals.splice(index, 0, Math.max(this.totals[index - 1], Math.min(total, atMost)));
    this.positions.splice(index, 0, position);
  }
}

function segmentOf(values: number[], value: number): number {
  return Math.max(0, Math.min(indexAbove(values, value) - 1, values.length - 2));
}

function interpolate(inputs: number[], outputs: number[], input: number): number {
  const last = inputs.length - 1;
  if (input >= inputs[last]) return outputs[last];
  if (input < inputs[0]) return outputs[0];
  const index = segmentOf(inputs, input);
  const rise = (input - inputs[index]) * (outputs[index + 1] - outputs[index]);
  return outputs[index] + rise / (inputs[index + 1] - inputs[index]);
}
