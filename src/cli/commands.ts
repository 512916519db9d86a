import { toJSONSchema } from 'zod/mini';
import { decode } from '../engine/bits/decode';
import { encode } from '../engine/bits/encode';
import { parseInput } from '../engine/bits/input';
import { isRecord } from '../engine/core/collections';
import { formatById, FORMATS } from '../engine/formats';
import { labById, LABS } from '../engine/labs';
import { readJson, readText } from './input';
import { print, recordsTable, wordTable } from './output';

function printList(entries: { id: string; title: string }[]): void {
  const list = entries.map(({ id, title }) => ({ id, title }));
  print(list, () => recordsTable(list));
}

export const listLabs = () => printList(LABS);
export const listFormats = () => printList(FORMATS);

export function printSchema(id: string): void {
  const schema = toJSONSchema(labById(id).config.schema, { io: 'input' });
  print(schema, () => JSON.stringify(schema, null, 2));
}

export async function decodeWord(id: string, input: string[], options: { bits?: boolean; hex?: boolean }) {
  const format = formatById(id);
  const text = input.join() === '-' ? await readText('-') : input.join(' ');
  const word = decode(format, parseInput(format, text, options.bits ? 'bits' : options.hex ? 'hex' : 'auto'));
  print(word, () => wordTable(word), word.findings);
}

export async function encodeWord(id: string, path?: string) {
  const format = formatById(id);
  const json = await readJson(path);
  // The whole output of `decode` is taken too.
  const word = encode(format, isRecord(json) && 'format' in json && 'values' in json ? json.values : json);
  print(word, () => wordTable(word), word.findings);
}
