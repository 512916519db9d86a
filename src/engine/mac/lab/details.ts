import type { Says, Sent } from '../core/trace';

export const EVENTS_IN_PAGE = 32;

export interface EventDetails {
  to: number[];
  navUs: number;
  says?: Says;
  sent?: Omit<Sent, 'vector'> & { vector?: number };
}

/** Nothing inside an entry looks like this: `Says` has no lists, and JSON escapes the quotes of a text. */
const ENTRY = '{"to":[';

/** One call for many events is quicker than one for each. `to` must be the first key of each. */
export const pageOf = (entries: EventDetails[]) => JSON.stringify(entries);

/** It parses only the event's own entry. */
export function detailsOf({ details }: { details: string[] }, n: number): EventDetails {
  const page = details[Math.floor(n / EVENTS_IN_PAGE)];
  let start = page.indexOf(ENTRY);
  for (let left = n % EVENTS_IN_PAGE; left > 0; left--) start = page.indexOf(ENTRY, start + 1);
  const next = page.indexOf(ENTRY, start + 1);
  return JSON.parse(page.slice(start, next < 0 ? -1 : next - 1)) as EventDetails;
}
