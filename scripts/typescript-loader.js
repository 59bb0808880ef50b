// Blanks out the types, as a newer Node does, so that lines and columns stay where they are.
// The package's own loader passes over an address with a query, which is how Vitest imports a test.
import blankTypes from 'ts-blank-space';

export async function load(url, context, nextLoad) {
  if (!new URL(url).pathname.endsWith('.ts')) return nextLoad(url, context);
  const { source } = await nextLoad(url, { ...context, format: 'module' });
  return { format: 'module', source: blankTypes(String(source)), shortCircuit: true };
}
