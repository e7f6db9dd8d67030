import type { Repository } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { within } from '../../../platform/async/within';
import { zip } from '../../../platform/collections';
import { digestOf } from '../../../platform/digest';
import type { Outbound } from '../../../platform/http/outbound';
import type { Logger, Metrics } from '../../../platform/telemetry';
import type { AnswerCache } from './answer-cache';
import { Gate, HeldBack } from './gate';
import { describeFailure, lineTo, withoutKey } from './line';
import { type Line, type Protocol, ProviderFailure } from './protocol';
import { settingsOf } from './protocols/all-protocols';
import type { ProviderAnswer, ProviderRow, ProviderSettings } from './provider.entity';

/** Requests under way to one provider, for one forum, from one process. */
const CONCURRENCY = 8;

export interface ChannelDependencies {
  providers: Repository<ProviderRow>;
  cache: AnswerCache;
  outbound: Outbound;
  logger: Logger;
  metrics: Metrics;
}

interface Queued {
  question: unknown;
  deadline: number;
}

/** One forum's questions to one provider: through the cache, in batches, and within the limits. */
export class Channel {
  readonly settings: ProviderSettings;
  private readonly gate: Gate;

  private readonly loader;
  /** By digest, so that a raid of one text asks once. */
  private readonly underWay = new Map<string, Promise<ProviderAnswer>>();

  constructor(
    readonly protocol: Protocol,
    private readonly row: ProviderRow,
    private readonly use: ChannelDependencies,
  ) {
    this.settings = settingsOf(row.name, row.settings);
    this.gate = new Gate(use.providers, row, this.settings);

    this.loader = sharedLoader((batch: readonly Queued[]) => this.askAll(batch), {
      maxBatchSize: this.settings.batchSize ?? 1,
      concurrency: CONCURRENCY,
    });
  }

  /** Throws a ProviderFailure by the deadline. An answer that comes after it is still cached. */
  ask(question: unknown, deadline: number): Promise<ProviderAnswer> {
    const key = this.keyOf(question);
    const answer =
      this.underWay.get(key.digest) ??
      this.fetch(key, { question, deadline }).finally(() => this.underWay.delete(key.digest));
    this.underWay.set(key.digest, answer);
    return within(deadline - Date.now(), answer, () => {
      throw tooLate();
    });
  }

  /** The provider may now answer otherwise, so its old answer is dropped. */
  async correct(question: unknown, attribute: string, value: number): Promise<void> {
    await this.watched(async (line) => this.protocol.feedback?.send(question, attribute, value, line));
    await this.use.cache.forget(this.keyOf(question));
  }

  private keyOf(question: unknown) {
    const { baseUrl, model, siteUrl } = this.settings;
    return {
      forumId: this.row.forumId,
      digest: digestOf([this.row.name, baseUrl, model, siteUrl, question]),
    };
  }

  private async fetch(key: ReturnType<Channel['keyOf']>, queued: Queued): Promise<ProviderAnswer> {
    const cached = await this.use.cache.get(key);
    if (cached) return cached;
    const { model, ...rest } = await this.loader.load(queued);
    const answer = { ...rest, model: model && withoutKey(model, this.settings, 80) };
    await this.use.cache.set(key, answer, this.protocol.keepAnswersMs);
    return answer;
  }

  /** Gives failures as values, or the loader would try again with each half. */
  private async askAll(batch: readonly Queued[]): Promise<(ProviderAnswer | Error)[]> {
    const now = Date.now();
    const wanted = batch.filter(({ deadline }) => deadline > now);
    try {
      const questions = wanted.map(({ question }) => question);
      const answers = new Map(
        wanted.length > 0
          ? zip(wanted, await this.watched((line) => this.protocol.ask(questions, line)))
          : [],
      );
      return batch.map((queued) => answers.get(queued) ?? tooLate());
    } catch (error) {
      if (!(error instanceof ProviderFailure)) throw error;
      return batch.map(() => error);
    }
  }

  /** Tells the circuit breaker how an exchange went. */
  private async watched<Result>(exchange: (line: Line) => Promise<Result>): Promise<Result> {
    let calls = 0;
    const line = lineTo(this.settings, this.use.outbound, () =>
      calls++ === 0 ? this.gate.take() : this.gate.queue(),
    );
    const { forumId, name: provider } = this.row;
    try {
      const result = await exchange(line);
      this.use.metrics.providerCalls.inc({ provider, outcome: 'answered' });
      await this.gate.succeeded();
      return result;
    } catch (error) {
      if (error instanceof ProviderFailure && !(error instanceof HeldBack)) {
        this.use.metrics.providerCalls.inc({ provider, outcome: 'failed' });
        this.use.logger.warn(
          { forumId, provider },
          `${this.protocol.title} gave no answer: ${error.message}`,
        );
        await this.gate.failed(describeFailure(error, this.settings), error.retryInMs);
      }
      throw error;
    }
  }
}

const tooLate = () => new HeldBack('the verdict could not wait for it', { retryInMs: 1000 });
