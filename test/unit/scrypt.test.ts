import { Scrypt } from '../../services/accounts/passwords/scrypt';
import { times } from '../support/stories';

test("a hash follows the parameters stored with it, and agrees with RFC 7914's example", async () => {
  const hash = await new Scrypt().hash('password', '$scrypt$ln=10,r=8,p=16$TmFDbA');

  expect(Buffer.from(hash.split('$')[4], 'base64').toString('hex')).toBe(
    'fdbabe1c9d3472007856e7190d01e9fe7c6ad7cbc8237830e77376634b373162',
  );
});

test('two hashes run and 32 wait, the rest are turned away, and afterwards there is room again', async () => {
  const scrypt = new Scrypt();
  const crowd = () =>
    Promise.all(
      times(40, () =>
        scrypt.hash('x', '$scrypt$ln=4,r=8,p=1$TmFDbA').then(
          () => 'hashed',
          ({ code }) => code,
        ),
      ),
    );
  const expected = [...times(34, () => 'hashed'), ...times(6, () => 'UNAVAILABLE')];

  expect([await crowd(), await crowd()]).toEqual([expected, expected]);
});
