import { GraphQLScalarType, Kind } from 'graphql';
import { GraphQLDateTimeISO, GraphQLJSON } from 'graphql-scalars';
import { ApiError } from '../errors';

function parseMoment(value: unknown): Date {
  try {
    const moment = GraphQLDateTimeISO.parseValue(value);
    // PostgreSQL has no year 0, and the ISO form has four digits.
    if (moment.getUTCFullYear() >= 1 && moment.getUTCFullYear() <= 9999) return moment;
  } catch {
    // Its message does not say what would be right.
  }
  throw new ApiError(
    'BAD_USER_INPUT',
    'A DateTime is written like "2026-01-31T18:30:00Z", with a time zone.',
  );
}

export const DateTime = new GraphQLScalarType<Date, string>({
  name: 'DateTime',
  description: 'A moment in RFC 3339 form, such as `2026-01-31T18:30:00Z`.',
  serialize: (value) => new Date(value as Date | string).toISOString(),
  parseValue: parseMoment,
  parseLiteral: (node) => parseMoment(node.kind === Kind.STRING ? node.value : undefined),
});

export const Json = new GraphQLScalarType({
  ...GraphQLJSON.toConfig(),
  description: 'Any JSON value.',
  specifiedByURL: undefined,
  extensions: {},
});
