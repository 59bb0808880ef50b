import { Hono } from 'hono';
import { specSchema } from '../../core/io/spec/schema.ts';
import { formatSpecFile } from '../../core/io/spec/spec-file.ts';
import type { Lab } from '../lab/lab.ts';
import { offerAsFile, valid, withId } from './http.ts';

const withSpec = valid('json', specSchema);

export const specRoutes = (lab: Lab) =>
  new Hono()
    .use(async (c, next) => {
      await next();
      if (c.req.method !== 'GET') lab.events.emit('specs');
    })
    .get('/', (c) => c.json(lab.specs.list()))
    .post('/', withSpec, (c) => c.json({ id: lab.specs.add(c.req.valid('json')) }))
    .get('/:id', withId, (c) => c.json(lab.specs.get(c.req.valid('param').id)))
    .put('/:id', withId, withSpec, (c) => {
      lab.specs.replace(c.req.valid('param').id, c.req.valid('json'));
      return c.json({});
    })
    .delete('/:id', withId, (c) => {
      lab.specs.erase(c.req.valid('param').id);
      return c.json({});
    })
    .get('/:id/spec.json', withId, (c) => {
      const spec = lab.specs.get(c.req.valid('param').id);
      offerAsFile(c, spec.name, 'spec.json');
      return c.body(formatSpecFile(spec), 200, { 'Content-Type': 'application/json' });
    });
