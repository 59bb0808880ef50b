// zod tries `new Function` as it builds its first schema, and the page's content policy reports that as a violation.
// So this must be imported before any module that has a schema.
import * as z from 'zod';

z.config({ jitless: true });
