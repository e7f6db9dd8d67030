import { type Measurement, unknown, unknownForNow } from '../../../platform/content/assessment';
import { COSTLY } from '../../../platform/content/declaration';
import { allAlike, type Assessor } from '../assessments/assessor';
import type { Channel } from './channel';
import { type Inquiry, type Protocol, ProviderFailure } from './protocol';
import type { Providers } from './providers';

/** It has no loader of its own: one forum's slow provider must not hold up another's. */
export function providerAssessor(protocol: Protocol, providers: Providers): Assessor {
  const { name, title, description, about, attributes, needs } = protocol;

  async function measure(
    channel: Channel,
    inquiry: Inquiry<unknown>,
    deadline: number,
  ): Promise<(attribute: string) => Measurement> {
    if ('reason' in inquiry) return () => unknown(inquiry.reason);
    const host = new URL(channel.settings.baseUrl).host;
    const source =
      channel.settings.baseUrl === protocol.defaults.baseUrl
        ? `${title} at ${host}`
        : `${host}, in place of ${title}`;
    try {
      const { values, reason = 'It gave no value.', model } = await channel.ask(inquiry.question, deadline);
      return (attribute) => {
        const value = protocol.read ? protocol.read(values, attribute) : values[attribute];
        return {
          ...(value === undefined ? unknown(reason) : { value }),
          source: model ? `${source}, model ${model}` : source,
        };
      };
    } catch (error) {
      if (!(error instanceof ProviderFailure)) throw error;
      return () => ({
        ...unknownForNow(`${title} gave no answer: ${error.message}.`, error.retryInMs),
        source,
      });
    }
  }

  return {
    spec: { name, description, about, attributes, needs, version: '1', cost: COSTLY },
    async assess(request) {
      const started = performance.now();
      const channel = await providers.channel(request.submission.forumId, name);
      if (!channel) return allAlike(request, unknown(`${title} is off.`));
      const measured = await Promise.all(
        protocol.inquiriesFor(request).map(async (inquiry) => {
          const valueOf = await measure(channel, inquiry, request.deadline);
          return inquiry.attributes.map((attribute) => [attribute, valueOf(attribute)] as const);
        }),
      );
      return { measurements: Object.fromEntries(measured.flat()), durationMs: performance.now() - started };
    },
  };
}
