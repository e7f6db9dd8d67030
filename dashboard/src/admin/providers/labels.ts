/** What the form calls each setting. */
export const LABELS = {
  baseUrl: 'Address',
  siteUrl: 'The forum’s address',
  model: 'Model',
  timeoutMs: 'Time-out, in ms',
  requestsPerMinute: 'Requests a minute',
  batchSize: 'Questions a request',
};

const BY_NAME = new Map(Object.entries(LABELS));

/** The API's messages name a setting as `siteUrl`, which the form shows nowhere. */
export const withLabels = (message: string) =>
  message.replace(/\b[a-z]+[A-Z]\w+/g, (name) => (BY_NAME.has(name) ? `“${BY_NAME.get(name)}”` : name));

export const labelled = (error: Error | null) => error && new Error(withLabels(error.message));
