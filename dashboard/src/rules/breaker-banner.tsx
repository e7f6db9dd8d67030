export function BreakerBanner() {
  return null;
}
