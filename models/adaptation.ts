import type { Signature } from './signature';

const ENTRY_BYTES = 8;

/** What one forum's lessons add to one model's log-odds. */
export class Adaptation {
  /** Stored as little-endian pairs of a bucket and its weight, in order of bucket. */
  static decode(bytes: Uint8Array): Adaptation {
    return new Adaptation(new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength));
  }

  /** From a weight for every bucket. */
  static of(weights: Float32Array): Adaptation {
    const used = weights.reduce((count, weight) => count + Number(weight !== 0), 0);
    const entries = new DataView(new ArrayBuffer(used * ENTRY_BYTES));
    let at = 0;
    weights.forEach((weight, bucket) => {
      if (weight === 0) return;
      entries.setInt32(at, bucket, true);
      entries.setFloat32(at + 4, weight, true);
      at += ENTRY_BYTES;
    });
    return new Adaptation(entries);
  }

  private constructor(private readonly entries: DataView) {}

  encode(): Uint8Array {
    return new Uint8Array(this.entries.buffer, this.entries.byteOffset, this.entries.byteLength);
  }

  /** What each feature of the signature adds. */
  shifts({ buckets, values }: Signature): Float32Array {
    return values.map((value, at) => value * this.weightOf(buckets[at] ?? 0));
  }

  private weightOf(bucket: number): number {
    let [low, high] = [0, this.entries.byteLength / ENTRY_BYTES];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const found = this.entries.getInt32(middle * ENTRY_BYTES, true);
      if (found === bucket) return this.entries.getFloat32(middle * ENTRY_BYTES + 4, true);
      if (found < bucket) low = middle + 1;
      else high = middle;
    }
    return 0;
  }
}
