/** Callers share the answer that is on its way, and the last one for `ms` after it came. For work that anyone may ask for. */
export function reuseBriefly<Answer>(ms: number, ask: () => Promise<Answer>): () => Promise<Answer> {
  let answer: Promise<Answer> | undefined;
  let until = 0;
  return () => {
    if (answer && performance.now() < until) return answer;
    until = Infinity;
    return (answer = ask().finally(() => (until = performance.now() + ms)));
  };
}
