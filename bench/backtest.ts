import { setTimeout as sleep } from 'node:timers/promises';
import type { Traffic } from '../cli/demo/traffic';
import { RULESET, submitAndWait } from './demo-log';
import { median, millisecondsOf, quantile, rounded } from './measure';
import type { Running } from './rig';

const START = 'mutation ($ruleset: String!) { startBacktest(input: { ruleset: $ruleset }) { id } }';
const PROGRESS = 'query ($id: ID!) { backtest(id: $id) { status done counts { newlyCaught } } }';
const LIVE_POSTS = 300;

/** It reads a list with a new word, and a count that no rule asked for at the time. */
const DRAFT = RULESET.replace('"muppet"', '"muppet", "gift card"').replace(
  '"post":[',
  '"post": [{ "rules": [{ "all": [["user:postCount(1h)", ">", 500]] }], "actions": ["report"] },',
);

interface Progress {
  status: string;
  done: number;
}

/** A backtest of the whole log: what it does to live verdicts at first, then its time and the process's memory. */
export async function backtestCost(beadle: Running, traffic: Traffic) {
  const { client } = beadle;
  const megabytes = async () => (await beadle.metric('process_resident_memory_bytes')) / 1e6;
  async function verdictTimes() {
    const times: number[] = [];
    while (times.length < LIVE_POSTS)
      times.push(await millisecondsOf(() => submitAndWait(client, traffic.next().post)));
    return { medianMs: rounded(median(times)), p99Ms: rounded(quantile(times, 0.99)) };
  }

  const verdictsAlone = await verdictTimes();
  const memory = [await megabytes()];
  const started = performance.now();
  const { id } = await client.request<{ id: string }>(START, { ruleset: DRAFT });
  const verdictsDuring = await verdictTimes();

  let progress = await client.request<Progress>(PROGRESS, { id });
  if (progress.status !== 'RUNNING')
    throw new Error('The backtest ended before the live posts did. Use a larger history.');
  for (; progress.status === 'RUNNING'; progress = await client.request(PROGRESS, { id })) {
    memory.push(await megabytes());
    await sleep(500);
  }
  if (progress.status !== 'COMPLETED') throw new Error(`The backtest ended as ${progress.status}.`);
  return {
    inspections: progress.done,
    seconds: rounded((performance.now() - started) / 1000),
    megabytesBefore: rounded(memory[0] ?? NaN),
    megabytesAtMost: rounded(Math.max(...memory)),
    verdictsAlone,
    verdictsDuring,
  };
}
