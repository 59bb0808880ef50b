import { parse } from 'yaml';
import { InputError, messageOf } from '../../base/errors.ts';
import { checkCount, LIMITS } from '../../base/limits.ts';
import { checkDepth } from './json-file.ts';

/** Comments and quoted text may hold anything, and are no part of the structure. */
const NOT_STRUCTURE = /"[^"\n]*"|'[^'\n]*'|#.*/g;

/** Keeps a file of many short lines from growing without bound as it is indented. */
const MAX_INDENT = 16;

function checkStructure(text: string): void {
  const bare = text.replace(NOT_STRUCTURE, '');
  checkCount(bare.split(':', LIMITS.yamlKeys + 2).length - 1, LIMITS.yamlKeys, 'keys');
  checkCount(bare.match(/\*\w/g)?.length ?? 0, LIMITS.yamlAliases, 'aliases');
  checkDepth(bare.matchAll(/([[{])|[\]}]/g));
  const indents: number[] = [];
  for (const [, indent, marks] of bare.matchAll(/^( *)((?:[-?] +){0,40})\S/gm)) {
    while (indent.length <= (indents.at(-1) ?? -1)) indents.pop();
    checkCount(
      indents.push(indent.length) + marks.replaceAll(' ', '').length,
      LIMITS.documentDepth,
      'levels of nesting',
    );
  }
}

/** OpenCV's own parser needs no space after a key's colon, and lets a list go on at any indent. */
function tidied(text: string): string {
  let [depth, indent] = [0, ''];
  const lines = text.split('\n').map((line) => {
    const inList = depth > 0;
    if (!inList) indent = ' '.repeat(Math.min(line.search(/\S|$/), MAX_INDENT) + 1);
    for (const [bracket] of line.replace(NOT_STRUCTURE, '').matchAll(/[[\]]/g)) depth += bracket === '[' ? 1 : -1;
    return inList ? line.trim() && indent + line.trim() : line.replace(/^( *[A-Za-z_][\w.]*:)(?=\S)/, '$1 ');
  });
  return lines.join('\n');
}

function parseStrictly(text: string): unknown {
  checkStructure(text);
  try {
    return parse(text, { logLevel: 'error', prettyErrors: text.length < 1e5, maxAliasCount: LIMITS.yamlAliases });
  } catch (thrown) {
    throw new InputError(`It is not valid YAML (${messageOf(thrown).split('\n')[0].replace(/:$/, '')}).`);
  }
}

/** It takes what OpenCV does too, such as its first line, whose colon no other parser allows. */
export function parseYaml(typed: string): unknown {
  // YAML forbids indenting by tabs, but editors do it.
  const spaced = typed.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
  const body = spaced.replace(/^[ \t]*%YAML[: ].*/m, '').replace(/!!opencv-[\w-]+/g, '');
  try {
    return parseStrictly(body);
  } catch (thrown) {
    const tidy = tidied(body);
    if (tidy === body) throw thrown;
    return parseStrictly(tidy);
  }
}

/** In full, and so that every reader takes it for a float: PyYAML reads 1e-7 as text, and Kalibr refuses 400. */
export function formatFloat(value: number): string {
  return String(value).replace(/^(-?\d+)(?=e|$)/, '$1.0');
}

export function formatFloats(values: readonly number[]): string {
  return `[${values.map(formatFloat).join(', ')}]`;
}
