import { graphql, type ResultOf, type SchemaType } from '../../api/graphql';
import { useApiMutation, useApiQuery } from '../../api/hooks';
import { useKept } from '../draft/use-kept';
import { conditionalsOf } from '../language/parts';
import { inTurn, set } from '../source/edits';
import { parseSource } from '../source/tree';

const POLL_MS = 600;
const DAY_MS = 86_400_000;

const AgreementFragment = graphql(`
  fragment Agreement on BacktestAgreement {
    approvedAndAllowed
    approvedButCaught
    rejectedAndCaught
    rejectedButAllowed
  }
`);

const BacktestQuery = graphql(
  `
    query Backtest($id: ID!) {
      backtest(id: $id) {
        id
        status
        done
        total
        error
        startedAt
        baselineVersion
        counts {
          judged
          newlyCaught
          newlyAllowed
          stricter
          milder
          uncertain
        }
        agreement {
          ...Agreement
        }
        baselineAgreement {
          ...Agreement
        }
        conditionals {
          name
          mode
          hits
          approved
        }
        gaps {
          attribute
          count
          reason
          notOnRecord
        }
      }
    }
  `,
  [AgreementFragment],
);

const StartBacktest = graphql(`
  mutation StartBacktest($input: BacktestInput!) {
    startBacktest(input: $input) {
      id
    }
  }
`);

const CancelBacktest = graphql(`
  mutation CancelBacktest($id: ID!) {
    cancelBacktest(id: $id) {
      id
    }
  }
`);

export type Backtest = NonNullable<ResultOf<typeof BacktestQuery>['backtest']>;

export interface BacktestOptions {
  /** 0 for the whole log. */
  days: number;
  baseline: SchemaType<'BacktestBaseline'>;
  shadowAsLive: boolean;
}

export const shadowsIn = (source: string) =>
  conditionalsOf(parseSource(source).value ?? {}).filter(({ mode }) => mode === 'shadow');

function inputOf(source: string, { days, baseline, shadowAsLive }: BacktestOptions) {
  const shadows = shadowAsLive ? shadowsIn(source) : [];
  const goLive = shadows.map(({ contentType, index }) => set([contentType, index, 'mode'], 'live'));
  const since = days > 0 ? new Date(Date.now() - days * DAY_MS).toISOString() : null;
  return { ruleset: inTurn(...goLive)(source), baseline, since };
}

export type DraftBacktest = ReturnType<typeof useBacktest>;

/** The admin's latest backtest. It goes on, and is found again, when they leave the page. */
export function useBacktest(source: string) {
  const kept = useKept<{ id: string; source: string; options: BacktestOptions }>('backtest');
  const id = kept.value?.id ?? '';
  const query = useApiQuery(
    BacktestQuery,
    { id },
    {
      enabled: id !== '',
      refetchInterval: ({ state }) => state.data?.backtest?.status === 'RUNNING' && POLL_MS,
    },
  );
  const starting = useApiMutation(StartBacktest, { inline: true, refreshes: [] });
  const cancelling = useApiMutation(CancelBacktest, { refreshes: [BacktestQuery] });
  const result = query.data?.backtest ?? undefined;
  const isOfDraft = kept.value?.source === source;
  return {
    source,
    result,
    options: kept.value?.options,
    isOfDraft,
    coversDraft: isOfDraft && result?.status === 'COMPLETED',
    error: starting.error ?? query.error,
    isStarting: starting.isPending || query.isLoading,
    start: (options: BacktestOptions) =>
      starting.mutate(
        { input: inputOf(source, options) },
        { onSuccess: ({ startBacktest }) => kept.keep({ id: startBacktest.id, source, options }) },
      ),
    forget: () => kept.keep(undefined),
    stop: { label: 'Cancel', isPending: cancelling.isPending, run: () => cancelling.mutate({ id }) },
  };
}
