import { lazy } from 'react';

export const SmallChart = lazy(async () => ({ default: (await import('./charts')).SmallChart }));
export const LargeChart = lazy(async () => ({ default: (await import('./charts')).LargeChart }));
