# {%= packageName %}

A Maxiter module. An app mounts it, once or under several names:

```ts
import { {%= name.camel %} } from '{%= packageName %}';

export default defineApp({ modules: [{%= name.camel %}({%= options %})] });
```

The app also mounts whatever `src/index.ts` lists under `imports`.
