/** A weight is its code's signed square times the unit: one byte, with its finest steps near zero. */
export interface LinearModel {
  bias: number;
  unit: number;
  codes: Int8Array;
}

export const sigmoid = (logit: number): number => 1 / (1 + Math.exp(-logit));

export function quantised(bias: number, weights: Float32Array): LinearModel {
  const unit = Math.fround(
    weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 1e-9) / 127 ** 2,
  );
  const codes = new Int8Array(
    weights.map((weight) => Math.sign(weight) * Math.round(Math.sqrt(Math.abs(weight) / unit))),
  );
  return { bias: Math.fround(bias), unit, codes };
}

export function weightOf({ unit, codes }: LinearModel, bucket: number): number {
  const code = codes[bucket] ?? 0;
  return unit * code * Math.abs(code);
}
