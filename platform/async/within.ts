/** The work's result, or what `otherwise` gives or throws once the time is up. The work goes on regardless. */
export async function within<Result>(
  ms: number,
  work: Promise<Result>,
  otherwise: () => Result | Promise<Result>,
): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((resolve) => (timer = setTimeout(resolve, Math.max(0, ms)))).then(otherwise);
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
