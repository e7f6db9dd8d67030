import { labelling } from '../labelling';

/** What the form calls each setting. */
export const LABELS = {
  url: 'Address',
  apiKey: 'API key',
  apiUsername: 'Acts as',
  requestsPerMinute: 'Requests a minute',
};

export const { withLabels, labelled } = labelling(LABELS);
