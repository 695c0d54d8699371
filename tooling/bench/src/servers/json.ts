import { controller, defineApp, get, injectable, requestScoped } from '@maxiter/core';
import { greeting } from './content.ts';
import { serve } from './serve.ts';

@injectable()
class Greetings {
  for(name: string) {
    return greeting(name);
  }
}

@controller('/greetings')
class GreetingController {
  constructor(private readonly greetings: Greetings) {}

  @get('/:name')
  show({ name }: { name: string }) {
    return this.greetings.for(name);
  }
}

@requestScoped()
class Visit {
  // Always 1 in the body, which shows the harness that no request got another's object.
  #calls = 0;

  constructor(private readonly greetings: Greetings) {}

  greet(name: string) {
    return { greeting: this.greetings.for(name), calls: ++this.#calls };
  }
}

@requestScoped()
@controller('/visits')
class VisitController {
  constructor(private readonly visit: Visit) {}

  @get('/:name')
  show({ name }: { name: string }) {
    return this.visit.greet(name);
  }
}

await serve(
  defineApp({
    controllers: { greetings: GreetingController, visits: VisitController },
    providers: [Greetings, Visit],
  }),
);
