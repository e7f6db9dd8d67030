const { randomInt } = require('node:crypto');
const { parseArgs } = require('node:util');

const USAGE = 'npm run test:faults -- [--seed NUMBER] [--rounds NUMBER]';

function refuse(reason) {
  console.error(`beadle: ${reason}\nUsage: ${USAGE}`);
  process.exit(1);
}

function readOptions() {
  const options = {
    seed: { type: 'string', default: String(randomInt(1, 1e9)) },
    rounds: { type: 'string', default: '5' },
  };
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    return refuse(error.message);
  }
}

const { seed, rounds } = readOptions();
if (!/^\d{1,9}$/.test(seed)) refuse(`--seed must be a whole number of up to nine digits, not "${seed}".`);
if (!/^[1-9]\d?$/.test(rounds)) refuse(`--rounds must be a number from 1 to 99, not "${rounds}".`);
Object.assign(process.env, { TEST_FAULTS_SEED: seed, TEST_FAULTS_ROUNDS: rounds });

require('./ensure-ready').ensureReady();
void require('jest').run(['--runInBand', '--verbose', 'test/faults/under-load']);
