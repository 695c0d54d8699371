import { Hono } from 'hono';
import { Greetings, Visit } from '../plain-services.ts';
import { serve } from './serve.ts';

const greetings = new Greetings();
const app = new Hono();

app.get('/greetings/:name', (c) => c.json(greetings.for(c.req.param('name'))));
app.get('/visits/:name', (c) => c.json(new Visit(greetings).greet(c.req.param('name'))));

serve(app);
