{
  "name": "@{%= name %}/web",
  "private": true,
  "type": "module",
  "scripts": {
    "build": "tsc",
    "typecheck": "tsc --noEmit",
    "test": "vitest run"
  },
  "dependencies": {
{% const own = `"@${name}/hello": "workspace:*"` -%}
    {%= [`"@maxiter/core": "${maxiter}"`, `"@maxiter/database": "${maxiter}"`, own].sort().join(',\n    ') %}
  },
  "devDependencies": {
    "@maxiter/testing": "{%= maxiter %}"
  }
}
