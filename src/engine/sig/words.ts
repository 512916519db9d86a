import { bitsOf, bitText } from '../bits/bits';
import { edit } from '../bits/encode';
import type { Values } from '../bits/format';
import { parseInput } from '../bits/input';
import type { Notation } from '../bits/notation';
import { formatById } from '../formats';

/** The workbench's edits, from a format's id to plain bits. */
export const readWord = (format: string, text: string, notation: Notation) =>
  bitText(parseInput(formatById(format), text, notation));

export const editWord = (format: string, bits: string, changes: Values) =>
  edit(formatById(format), bitsOf(bits), changes).bits;
