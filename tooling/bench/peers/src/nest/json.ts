import { Controller, Get, Injectable, Module, Param, Scope } from '@nestjs/common';
import { greeting } from '../../../dist/servers/content.js';
import { serve } from './serve.ts';

@Injectable()
class Greetings {
  for(name: string) {
    return greeting(name);
  }
}

@Controller('greetings')
class GreetingController {
  constructor(private readonly greetings: Greetings) {}

  @Get(':name')
  show(@Param('name') name: string) {
    return this.greetings.for(name);
  }
}

@Injectable({ scope: Scope.REQUEST })
class Visit {
  #calls = 0;

  constructor(private readonly greetings: Greetings) {}

  greet(name: string) {
    return { greeting: this.greetings.for(name), calls: ++this.#calls };
  }
}

@Controller('visits')
class VisitController {
  constructor(private readonly visit: Visit) {}

  @Get(':name')
  show(@Param('name') name: string) {
    return this.visit.greet(name);
  }
}

@Module({ controllers: [GreetingController, VisitController], providers: [Greetings, Visit] })
class AppModule {}

await serve(AppModule);
