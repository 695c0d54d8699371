import { greeting } from '../../dist/servers/content.js';

export class Greetings {
  for(name: string) {
    return greeting(name);
  }
}

export class Visit {
  #calls = 0;

  constructor(private readonly greetings: Greetings) {}

  greet(name: string) {
    return { greeting: this.greetings.for(name), calls: ++this.#calls };
  }
}
