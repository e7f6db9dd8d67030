import { labelling } from '../labelling';

/** What the form calls each setting. */
export const LABELS = {
  baseUrl: 'Address',
  siteUrl: 'The forum’s address',
  model: 'Model',
  timeoutMs: 'Time-out, in ms',
  requestsPerMinute: 'Requests a minute',
  batchSize: 'Questions a request',
};

export const { withLabels, labelled } = labelling(LABELS);
