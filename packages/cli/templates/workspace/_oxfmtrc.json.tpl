{
  "singleQuote": true,
  "printWidth": 100,
  "ignorePatterns": ["pnpm-lock.yaml"]
}
