import {
  Controller,
  Delete,
  Get,
  Injectable,
  Module,
  Param,
  Patch,
  Post,
  Put,
} from '@nestjs/common';
import { MODULE_COUNT } from '../../../dist/servers/content.js';
import { serve } from './serve.ts';

function feature(name: string) {
  @Injectable()
  class Items {
    answer(action: string, id?: string) {
      return { module: name, action, id };
    }
  }

  @Controller(name)
  class ItemController {
    constructor(private readonly items: Items) {}

    @Get('/')
    index() {
      return this.items.answer('index');
    }

    @Get('/new')
    create() {
      return this.items.answer('create');
    }

    @Get('/search')
    search() {
      return this.items.answer('search');
    }

    @Post('/')
    store() {
      return this.items.answer('store');
    }

    @Get('/:id')
    show(@Param('id') id: string) {
      return this.items.answer('show', id);
    }

    @Get('/:id/edit')
    edit(@Param('id') id: string) {
      return this.items.answer('edit', id);
    }

    @Get('/:id/history')
    history(@Param('id') id: string) {
      return this.items.answer('history', id);
    }

    @Put('/:id')
    replace(@Param('id') id: string) {
      return this.items.answer('replace', id);
    }

    @Patch('/:id')
    update(@Param('id') id: string) {
      return this.items.answer('update', id);
    }

    @Delete('/:id')
    destroy(@Param('id') id: string) {
      return this.items.answer('destroy', id);
    }
  }

  @Module({ controllers: [ItemController], providers: [Items] })
  class FeatureModule {}

  return FeatureModule;
}

@Module({
  imports: Array.from({ length: MODULE_COUNT }, (_, index) => feature(`feature${index + 1}`)),
})
class AppModule {}

await serve(AppModule);
