/** docs/limits.md states each of these under its name, and a test holds it to them. */
export const RULESET_LIMITS = {
  rulesetNesting: 100,
  rulesetValues: 100_000,
  rulesetBrackets: 20_000,
  conditionals: 1000,
  patterns: 5000,
  entryLength: 1000,
} as const;
