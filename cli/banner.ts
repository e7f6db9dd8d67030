import { randomBytes } from 'node:crypto';
import type { Beadle } from '../gateway/start-beadle';
import type { Settings } from '../platform/settings';

/** What `beadle serve` prints once it is ready. */
export function banner({ url, layout, newAdminToken, firstAdminLink }: Beadle, settings: Settings): string {
  const tokenLines = newAdminToken
    ? ['', 'Admin token (keep it: it is shown only this once):', '', `  export BEADLE_TOKEN=${newAdminToken}`]
    : [];
  if (!layout.gateway) {
    return [
      `Beadle is serving ${layout.local.map(({ name }) => name).join(', ')} at ${url}`,
      ...tokenLines,
    ].join('\n');
  }
  const token = newAdminToken ?? (settings.adminToken ? '$BEADLE_ADMIN_TOKEN' : '$BEADLE_TOKEN');
  return [
    `Beadle is running at ${url}`,
    '',
    `  Dashboard  ${settings.publicUrl ?? url}/`,
    `  API        ${url}/graphql`,
    `  Explorer   ${url}/explorer`,
    ...(layout.local.length > 0 && !settings.databaseUrl ? [`  Data       ${settings.dataDirectory}`] : []),
    ...(firstAdminLink
      ? ['', 'Open this link to create your admin account (it works once):', '', `  ${firstAdminLink}`]
      : []),
    ...tokenLines,
    '',
    'Paste this into another terminal to have a post moderated:',
    '',
    sampleRequest(url, token),
    '',
  ].join('\n');
}

function sampleRequest(url: string, token: string): string {
  const query =
    'mutation ($input: PostInput!) { submitPost(input: $input) { inspection { verdict actions { name state } } } }';
  const input = {
    id: `sample-${randomBytes(3).toString('hex')}`,
    content: 'Cheap pills! Viagra and free money!',
    author: { id: 'sample' },
  };
  return [
    `  curl ${url}/graphql`,
    `    -H "Authorization: Bearer ${token}"`,
    `    -H 'Content-Type: application/json'`,
    `    -d '${JSON.stringify({ query, variables: { input } })}'`,
  ].join(' \\\n');
}
