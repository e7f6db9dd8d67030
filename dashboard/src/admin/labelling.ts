/** The API's messages name a setting as `siteUrl`, which a form shows nowhere. These put its label there. */
export function labelling(labels: Record<string, string>) {
  const byName = new Map(Object.entries(labels));
  const withLabels = (message: string) =>
    message.replace(/^url\b|\b[a-z]+[A-Z]\w+/g, (name) =>
      byName.has(name) ? `“${byName.get(name)}”` : name,
    );
  const labelled = (error: Error | null) => error && new Error(withLabels(error.message));
  return { withLabels, labelled };
}
