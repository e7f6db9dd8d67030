import type { Backtest } from './use-backtest';

const CHANGES = [
  { change: 'NEWLY_CAUGHT', key: 'newlyCaught', label: 'newly caught', isMain: true },
  { change: 'NEWLY_ALLOWED', key: 'newlyAllowed', label: 'newly let through', isMain: true },
  { change: 'STRICTER', key: 'stricter', label: 'treated more strictly', isMain: false },
  { change: 'MILDER', key: 'milder', label: 'treated more mildly', isMain: false },
  { change: 'UNCERTAIN', key: 'uncertain', label: 'uncertain', isMain: false },
] as const;

/** The ways in which a draft differs that are worth naming: the main two, and any other that occurs. */
export const changesIn = (counts: Backtest['counts']) =>
  CHANGES.filter(({ key, isMain }) => isMain || counts[key] > 0);
