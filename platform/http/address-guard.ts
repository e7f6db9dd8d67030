import { BlockList, isIPv4 } from 'node:net';

function ranges(...written: string[]): BlockList {
  const list = new BlockList();
  for (const [network = '', bits] of written.map((range) => range.split('/'))) {
    list.addSubnet(network, Number(bits), familyOf(network));
    // An IPv6-only network reaches IPv4 addresses through this prefix. BlockList knows the ::ffff: form by itself.
    if (isIPv4(network)) list.addSubnet(`64:ff9b::${network}`, 96 + Number(bits), 'ipv6');
  }
  return list;
}

const familyOf = (address: string) => (isIPv4(address) ? 'ipv4' : 'ipv6');

/** Link-local ranges, the other addresses at which clouds serve credentials, and what is no single host. */
const NEVER = ranges(
  ...['169.254.0.0/16', 'fe80::/10', 'fd00:ec2::254/128', '100.100.100.200/32'],
  ...['0.0.0.0/8', '::/128', '224.0.0.0/3', 'ff00::/8'],
);

const PRIVATE = ranges(
  ...['127.0.0.0/8', '10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16'],
  ...['100.64.0.0/10', '192.0.0.0/24', '198.18.0.0/15', '::1/128', 'fc00::/7', 'fec0::/10'],
);

/** Why Beadle must not connect to an IP address that a forum's admin has named, if it must not. */
export function objectionTo(address: string, allowPrivate: boolean): string | undefined {
  const plain = address.replace(/%.*/, '');
  if (NEVER.check(plain, familyOf(plain)))
    return 'it is a link-local or reserved address, which is never called';
  return !allowPrivate && PRIVATE.check(plain, familyOf(plain))
    ? "it is a private address, which needs Beadle's operator to set BEADLE_ALLOW_PRIVATE_ADDRESSES=true"
    : undefined;
}
