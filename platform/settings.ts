import { resolve } from 'node:path';
import { z } from 'zod';
import { OperatorError } from './errors';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;
const headerSafe = z.string().regex(/^[!-~]+$/, 'must be printable ASCII with no spaces');

const variables = z.object({
  PORT: z
    .string()
    .refine((port) => /^\d+$/.test(port) && Number(port) <= 65_535, {
      error: ({ input }) => `must be a number from 0 to 65535, not ${JSON.stringify(input)}`,
    })
    .transform(Number)
    .default(4000),
  HOST: z.string().default('127.0.0.1'),
  DATABASE_URL: z
    .string()
    .refine(
      (url) => /^postgres(?:ql)?:\/\//.test(url) && URL.canParse(url.replace('@/', '@socket/')),
      'must look like postgres://user:password@host:5432/database',
    )
    .optional(),
  BEADLE_DATA_DIR: z.string().default('data'),
  BEADLE_ADMIN_TOKEN: headerSafe.optional(),
  BEADLE_PUBLIC_URL: z
    .string()
    .refine(
      (url) => /^https?:\/\/[^/?#@]+\/?$/i.test(url) && URL.canParse(url),
      'must look like https://beadle.example.org, with no path',
    )
    .transform((url) => new URL(url).origin)
    .optional(),
  BEADLE_PROXY_HOPS: z
    .string()
    .regex(/^\d$/, 'must be the number of proxies in front of Beadle, such as 1')
    .transform(Number)
    .default(0),
  BEADLE_STOP_DELAY_SECONDS: z
    .string()
    .regex(/^\d{1,3}$/, 'must be a whole number of seconds, such as 10')
    .transform(Number)
    .default(0),
  BEADLE_SERVICE_SECRET: headerSafe.min(16, 'must have at least 16 characters').optional(),
  BEADLE_SERVICE_URLS: z
    .string()
    .transform((list) => list.split(/[\s,]+/).filter(Boolean))
    .refine(
      (entries) =>
        entries.every((entry) => URL.canParse(/^[a-z]\w*=(https?:\/\/.+)$/.exec(entry)?.[1] ?? '')),
      'must look like post=http://host:4001,user=http://host:4002',
    )
    .default([]),
  BEADLE_PLUGINS: z
    .string()
    .transform((list) =>
      list
        .split(',')
        .map((each) => each.trim())
        .filter(Boolean),
    )
    .default([]),
  BEADLE_ALLOW_PRIVATE_ADDRESSES: z.stringbool('must be true or false').default(false),
  BEADLE_LOG_LEVEL: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`).default('info'),
});

export type Settings = ReturnType<typeof readSettings>;

export function readSettings(environment: Record<string, string | undefined>) {
  // Compose files and shells often pass an empty value for "unset".
  const given = Object.entries(environment).flatMap(([name, value]) =>
    value?.trim() ? [[name, value.trim()]] : [],
  );
  const { data, error } = variables.safeParse(Object.fromEntries(given));
  if (error) {
    throw new OperatorError(
      `${error.issues.map(({ path, message }) => `${path.join()} ${message}`).join('; ')}.`,
    );
  }
  return {
    port: data.PORT,
    host: data.HOST,
    databaseUrl: data.DATABASE_URL,
    dataDirectory: resolve(data.BEADLE_DATA_DIR),
    adminToken: data.BEADLE_ADMIN_TOKEN,
    publicUrl: data.BEADLE_PUBLIC_URL,
    proxyHops: data.BEADLE_PROXY_HOPS,
    stopDelaySeconds: data.BEADLE_STOP_DELAY_SECONDS,
    serviceSecret: data.BEADLE_SERVICE_SECRET,
    serviceUrls: new Map(
      data.BEADLE_SERVICE_URLS.map((entry) => entry.split(/=(.*)/, 2) as [string, string]),
    ),
    plugins: data.BEADLE_PLUGINS,
    allowPrivateAddresses: data.BEADLE_ALLOW_PRIVATE_ADDRESSES,
    logLevel: data.BEADLE_LOG_LEVEL,
  };
}
