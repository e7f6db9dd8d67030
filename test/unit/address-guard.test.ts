import { objectionTo } from '../../platform/http/address-guard';

// Only the judgement is tested here. Nothing is connected to.

test.each([
  '169.254.0.1',
  '::ffff:169.254.0.1',
  '::ffff:a9fe:1',
  '64:ff9b::a9fe:1',
  'fe80::1%eth0',
  '0.0.0.0',
  '::',
  '224.0.0.1',
  '255.255.255.255',
])('%s is never called', (address) => expect(objectionTo(address, true)).toMatch(/never called/));

test.each([
  '127.0.0.1',
  '127.8.8.8',
  '10.1.2.3',
  '172.31.0.1',
  '192.168.1.1',
  '100.64.0.1',
  '::1',
  'fd12::1',
  '::ffff:10.0.0.1',
])("%s needs the operator's setting", (address) => {
  expect(objectionTo(address, false)).toMatch(/BEADLE_ALLOW_PRIVATE_ADDRESSES/);
  expect(objectionTo(address, true)).toBeUndefined();
});

test.each(['198.51.100.1', '172.32.0.1', '2001:db8::1', '64:ff9b::c633:6401'])(
  '%s needs nothing',
  (address) => expect(objectionTo(address, false)).toBeUndefined(),
);
