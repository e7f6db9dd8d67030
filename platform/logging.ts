import { LRUCache } from 'lru-cache';
import pino, { type LogFn, type Logger } from 'pino';
import { messageOf, systemCode } from './errors';

const WARN = 40;
const REPEATS_A_MINUTE = 10;
const MAX_MESSAGE_LENGTH = 500;

// PostgreSQL's classes whose messages quote only the names of tables, columns and the like.
const QUOTES_NAMES = /^(?:08|23|28|3D|3F|40|42|53|55|57)\w{3}$/;
// How PostgreSQL, JSON.parse, graphql-js and Node bring a value into a message.
const QUOTED_VALUE = /"[^]*|(?<=cannot represent[^:]{0,40}: |Received |(?:returned|got): )[^]*/;

export function createLogger(level: string): Logger {
  return pino(
    {
      level,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      serializers: { err: describeError },
      hooks: { logMethod: withoutFloods() },
    },
    process.stderr,
  );
}

/** A child logger takes some making, so ask for one only when there is something to say. */
export function forRequest(logger: Logger, requestId: string | undefined): Logger {
  return requestId ? logger.child({ requestId }) : logger;
}

/** An error's properties, such as a statement's parameters, and what its message quotes may be users' text. */
function describeError(error: unknown) {
  const code = systemCode(error);
  const message = messageOf(error).slice(0, MAX_MESSAGE_LENGTH);
  return {
    type: error instanceof Error ? error.name : undefined,
    message: QUOTES_NAMES.test(code) ? message : message.replace(QUOTED_VALUE, '…'),
    code: code || undefined,
    stack: framesOf(error).join('\n') || undefined,
  };
}

function framesOf(error: unknown): string[] {
  const { stack } = (error ?? {}) as { stack?: unknown };
  if (typeof stack !== 'string') return [];
  return stack.replace(messageOf(error), '').match(/(?<=^ {4})at .*/gm) ?? [];
}

/** Lets the same warning or error through a few times a minute. The next one says how many were left out. */
function withoutFloods() {
  const tallies = new LRUCache<string, { since: number; count: number }>({ max: 1000 });
  return function (this: Logger, args: Parameters<LogFn>, write: LogFn, level: number): void {
    if (level < WARN) return write.apply(this, args);
    const [details, message] = (typeof args[0] === 'string' ? [{}, args[0]] : args) as [
      { err?: unknown },
      string,
    ];
    const kind = `${message} ${systemCode(details.err)} ${framesOf(details.err)[0]}`;
    const now = Date.now();
    const tally = tallies.get(kind);
    if (tally && now - tally.since < 60_000) {
      if (++tally.count <= REPEATS_A_MINUTE) write.apply(this, args);
      return;
    }
    tallies.set(kind, { since: now, count: 1 });
    const leftOut = (tally?.count ?? 0) - REPEATS_A_MINUTE;
    write.apply(this, leftOut > 0 ? [{ ...details, leftOut }, message] : args);
  };
}
