{
  "name": "{%= name %}",
  "private": true,
  "type": "module",
  "scripts": {
    "dev": "maxiter dev",
    "build": "turbo run build",
    "start": "maxiter build && maxiter start",
    "test": "turbo run test",
    "check": "maxiter check && turbo run typecheck",
    "format": "oxfmt"
  },
  "devDependencies": {
    "@maxiter/cli": "{%= maxiter %}",
{% for (const [at, tool] of ['@types/node', 'node', 'oxfmt', 'turbo', 'typescript', 'vitest'].entries()) { -%}
    "{%= tool %}": "{%= versions[tool] %}"{%= at < 5 ? ',' : '' %}
{% } -%}
  },
  "packageManager": "pnpm@{%= versions.pnpm %}"
}
