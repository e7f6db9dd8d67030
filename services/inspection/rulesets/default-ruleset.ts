export const DEFAULT_RULESET = `{
  "$settings": {
    // "*" stands for any run of characters other than spaces, and "+" for one.
    "wordFilters": [
      { "pattern": "viagra", "regex": false },
      { "pattern": "cialis", "regex": false },
      { "pattern": "cheap pills", "regex": false },
      { "pattern": "free money", "regex": false },
      { "pattern": "payday loan*", "regex": false }
    ]
  },
  "post": [
    {
      "name": "Three filtered words",
      "rules": [{ "any": [["core:wordfilterCount", ">=", "3"]] }],
      "actions": ["softDelete"]
    }
  ]
}
`;
