import { en } from 'chrono-node';
import { OperatorError } from '../../platform/errors';

export type DateOrder = 'dmy' | 'mdy';

const YEAR_LAST = /^(\d{1,2})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d{2})\b(.*)$/;
const YEAR_FIRST = /^(\d{4})([./-])(\d{1,2})\2(\d{1,2})(?!\d)(.*)$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d)(.*))?$/;
const TIME =
  /^(?:[T ,]+(\d{1,2})[:.](\d\d)(?:[:.](\d\d)([.,]\d+)?)? ?([ap])?(?:\.?m\.?)?)? ?(?:Z|UTC|GMT)? ?(?:([+-])(\d\d):?(\d\d)?(?: [A-Z]{3,4})?)?$/i;

const DAY_MS = 86_400_000;
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);

const tidy = (written: string) => written.trim().replace(/\s+/g, ' ');

/** Reads one column's dates. The column as a whole says whether 01/02/2024 is in January or February. */
export function dateReader(
  column: string,
  cells: readonly { place: string; written: string }[],
  order: DateOrder | undefined,
): (written: string) => Date | undefined {
  const dayFirst = (order ?? orderOf(column, cells)) === 'dmy';
  return (written) => {
    const date = readDate(tidy(written), dayFirst);
    return date && date.getUTCFullYear() >= 1900 && date.getUTCFullYear() <= 9999 ? date : undefined;
  };
}

function orderOf(column: string, cells: readonly { place: string; written: string }[]): DateOrder {
  const dates = cells.flatMap((cell) => {
    const [, first, separator, second] = YEAR_LAST.exec(tidy(cell.written)) ?? [];
    return separator ? { ...cell, separator, first: Number(first), second: Number(second) } : [];
  });
  const dayFirst = dates.some(({ first, second }) => first > 12 && second <= 12);
  const monthFirst = dates.some(({ first, second }) => second > 12 && first <= 12);
  if (dayFirst !== monthFirst) return dayFirst ? 'dmy' : 'mdy';
  // Nobody puts the month first with dots.
  const doubtful = dates.find(
    ({ first, second, separator }) => first !== second && (separator !== '.' || monthFirst),
  );
  if (!doubtful) return 'dmy';
  throw new OperatorError(
    `${doubtful.place}: the column "${column}" does not show whether "${doubtful.written}" has the day or the month first. ` +
      'Pass --date-order dmy or --date-order mdy.',
  );
}

/** A time with no zone is taken as UTC. */
function readDate(written: string, dayFirst: boolean): Date | undefined {
  const compact = COMPACT.exec(written);
  if (compact) {
    const [, year, month, day, hour, minute, second, zone] = compact;
    return dateFrom(year, month, day, hour ? `T${hour}:${minute}:${second}${zone}` : '');
  }
  if (/^\d+(?:[.,]\d+)?$/.test(written)) return dateFromNumber(Number(written.replace(',', '.')));

  const yearFirst = YEAR_FIRST.exec(written);
  if (yearFirst)
    return dateFrom(yearFirst[1], yearFirst[3], yearFirst[4], yearFirst[5]) ?? dateFromWords(written);
  const yearLast = YEAR_LAST.exec(written);
  if (!yearLast) return dateFromWords(written);
  const [, first, , second, year = '', time] = yearLast;
  const fullYear = year.length === 2 ? `${Number(year) < 70 ? 20 : 19}${year}` : year;
  return dayFirst ? dateFrom(fullYear, second, first, time) : dateFrom(fullYear, first, second, time);
}

/** A spreadsheet's days since 1900, or seconds or milliseconds since 1970. Their plausible ranges do not meet. */
function dateFromNumber(number: number): Date | undefined {
  if (number >= 20_000 && number < 80_000)
    return new Date(SPREADSHEET_EPOCH + Math.round((number * DAY_MS) / 1000) * 1000);
  if (number >= 1e8 && number < 1e10) return new Date(number * 1000);
  return number >= 1e11 && number < 1e13 ? new Date(number) : undefined;
}

function dateFrom(year = '', month = '', day = '', time = ''): Date | undefined {
  const clock = TIME.exec(time);
  const midnight = new Date(Date.UTC(+year, +month - 1, +day));
  if (!clock || midnight.getUTCMonth() !== +month - 1) return undefined;

  const [
    ,
    hour = 0,
    minute = 0,
    second = 0,
    fraction = '',
    half,
    sign = '+',
    zoneHours = 0,
    zoneMinutes = 0,
  ] = clock;
  if (+hour > (half ? 12 : 23) || +minute > 59 || +second > 60) return undefined;
  const hours = half ? (+hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +hour;
  const offset = Number(`${sign}1`) * (+zoneHours * 60 + +zoneMinutes);
  const milliseconds = Number(fraction.slice(1, 4).padEnd(3, '0'));
  return new Date(
    midnight.getTime() + ((hours * 60 + +minute - offset) * 60 + +second) * 1000 + milliseconds,
  );
}

/** Names of months and time zones. The whole cell must be a date, and name its year. */
function dateFromWords(written: string): Date | undefined {
  const [found] = en.casual.parse(written, { timezone: 0 });
  const complete = found && (['year', 'month', 'day'] as const).every((part) => found.start.isCertain(part));
  if (!complete || found.end || !/\d\d/.test(written) || /\bago\b/i.test(written)) return undefined;
  if (found.text.length < written.replace(/ \(.*\)$/, '').length) return undefined;
  const date = found.start.date();
  // With no time given, the parser assumes noon.
  return found.start.isCertain('hour') ? date : new Date(Math.floor(date.getTime() / DAY_MS) * DAY_MS);
}
