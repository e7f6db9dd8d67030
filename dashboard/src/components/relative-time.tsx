import { useSyncExternalStore } from 'react';
import { formatMoment } from './format';

const TICK_MS = 15_000;
const UNITS = [
  ['year', 365 * 86_400],
  ['month', 30 * 86_400],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

const relative = new Intl.RelativeTimeFormat('en-GB', { style: 'short' });
const clock = new EventTarget();
setInterval(() => clock.dispatchEvent(new Event('tick')), TICK_MS);

function onTick(listener: () => void) {
  clock.addEventListener('tick', listener);
  return () => clock.removeEventListener('tick', listener);
}

function fromNow(moment: string, whenDue?: string): string {
  const seconds = (Date.parse(moment) - Date.now()) / 1000;
  if (whenDue && seconds < 60) return whenDue;
  const unit = UNITS.find(([, length]) => Math.abs(seconds) >= length);
  return unit ? relative.format(Math.round(seconds / unit[1]), unit[0]) : 'just now';
}

/** `5 min ago`, kept current, with the exact moment on hover. `whenDue` stands for a moment that is near or past. */
export function RelativeTime({ at, whenDue }: { at: string; whenDue?: string }) {
  const text = useSyncExternalStore(onTick, () => fromNow(at, whenDue));
  return (
    <time dateTime={at} title={formatMoment(at)} style={{ whiteSpace: 'nowrap' }}>
      {text}
    </time>
  );
}
