/** Version 0 of every forum. docs/ruleset.md says what it catches and what it spares. */
export const STARTER_RULESET = `{
  "$settings": {
    // "*" stands for any run of characters other than spaces, and "+" for one.
    "wordFilters": [
      { "pattern": "viagra", "regex": false },
      { "pattern": "cialis", "regex": false },
      { "pattern": "cheap pills", "regex": false },
      { "pattern": "free money", "regex": false },
      { "pattern": "payday loan*", "regex": false }
    ],
    // Add the forum's own host, so that links within it are never taken for a wave.
    "linkExceptionHosts": []
  },
  "post": [
    {
      // Few harmless posts score even this much. Raise it to hold fewer.
      "name": "Possible spam from a newcomer",
      "rules": [{ "all": [["user:postCount", "<", 5], ["local:spam", ">=", 0.3]] }],
      "actions": ["unapprove"]
    },
    {
      "name": "Likely spam from a member",
      "rules": [{ "all": [["user:postCount", ">=", 5], ["local:spam(unquoted)", ">=", 0.8]] }],
      "actions": [{ "action": "report", "with": { "reason": "It reads like spam." } }]
    },
    {
      "name": "Likely abuse",
      "rules": [{ "all": [["local:toxicity(unquoted)", ">=", 0.8]] }],
      "actions": [{ "action": "report", "with": { "reason": "It reads like abuse." } }]
    },
    {
      "name": "A newcomer repeats a text",
      "rules": [{ "all": [["user:postCount", "<", 10], ["waves:duplicates(1h)", ">=", 3]] }],
      "actions": ["unapprove"]
    },
    {
      "name": "A member joins a wave of links",
      "rules": [{ "all": [["user:postCount", ">=", 5], ["local:spam(unquoted)", ">=", 0.3], ["waves:domainAuthors(1h)", ">=", 3]] }],
      "actions": [{ "action": "report", "with": { "reason": "Several authors have just linked to the same site." } }]
    },
    {
      "name": "Three filtered words",
      "rules": [{ "any": [["core:wordfilterCount", ">=", 3]] }],
      "actions": ["unapprove"]
    }
  ]
}
`;
