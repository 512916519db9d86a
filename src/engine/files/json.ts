import { InputError, messageOf } from '../core/input-error';
import { count } from '../core/words';
import { MAX_CONFIG_CHARACTERS } from './limits';

export function parseJson(name: string, text: string, limit = MAX_CONFIG_CHARACTERS): unknown {
  if (text.length > limit) {
    throw new InputError(`${name} is longer than the limit of ${count(limit, 'character')} for JSON.`);
  }
  if (!text.trim()) throw new InputError(`${name} is empty.`);
  try {
    return JSON.parse(text);
  } catch (thrown) {
    throw new InputError(`${name} is not valid JSON: ${messageOf(thrown)}.`);
  }
}
