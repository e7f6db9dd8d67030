export interface Scored {
  score: number;
  isPositive: boolean;
}

/** The chance that a positive outscores a negative. A tie counts half. */
export function auc(scored: readonly Scored[]): number {
  const byScore = new Map<number, { positives: number; negatives: number }>();
  for (const { score, isPositive } of scored.toSorted((a, b) => a.score - b.score)) {
    const tied = byScore.get(score) ?? { positives: 0, negatives: 0 };
    tied[isPositive ? 'positives' : 'negatives']++;
    byScore.set(score, tied);
  }
  let [wins, positives, negatives] = [0, 0, 0];
  for (const tied of byScore.values()) {
    wins += tied.positives * (negatives + tied.negatives / 2);
    positives += tied.positives;
    negatives += tied.negatives;
  }
  return wins / (positives * negatives);
}

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export const shareOf = <T>(items: readonly T[], test: (item: T) => boolean): number =>
  items.filter(test).length / items.length;
