import { isIPv4, isIPv6 } from 'node:net';
import { ApiError } from './errors';

/** What counts as one sender: an IPv4 address, or an IPv6 /64, all of which one subscriber commonly holds. */
export function networkOf(written: string): string | undefined {
  const address = written.trim().replace(/%.*/, '');
  if (isIPv4(address)) return address;
  if (!isIPv6(address)) return undefined;

  const [head = [], tail = []] = new URL(`http://[${address}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  if (groups.slice(0, 6).join() !== '0,0,0,0,0,ffff') return `${groups.slice(0, 4).join(':')}::/64`;
  return groups
    .slice(6)
    .map((group) => parseInt(group, 16))
    .flatMap((group) => [group >> 8, group & 255])
    .join('.');
}

/** Empty stands for none. */
export function checkAddress(what: string, address: string | null | undefined): void {
  if (address && !networkOf(address))
    throw new ApiError('BAD_USER_INPUT', `${what} is not an IPv4 or IPv6 address.`);
}
