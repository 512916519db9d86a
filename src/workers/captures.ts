import { memoize } from '../engine/core/collections';
import type { Capture } from '../engine/files/capture/pages';
import type { CaptureConfig } from '../engine/wifi/labs/capture/lab';

// What the page asks of a capture, which stays in the worker. Without a file, it is the example, which the page has too.

type File = Capture | undefined;

const lab = memoize(() => import('../engine/wifi/labs/capture/run'));

const queries = {
  rows: async (file: File, filter: string, first: number, count: number) =>
    (await lab()).rowsOf(filter, first, count, file),

  list: async (file: File, filter: string, format: 'csv' | 'json') =>
    new Blob([...(await import('../engine/wifi/labs/capture/list-text')).listText(filter, format, file)]),

  timeline: async (file: File, filter: string, position: number, mark?: string) =>
    (await import('../engine/wifi/labs/capture/airtime/timeline')).timelineOf(filter, position, mark, file),

  async hex(file: File, config: CaptureConfig) {
    const { framesAsHex } = await import('../engine/files/capture/as-hex');
    return framesAsHex((await (await lab()).frames(config, { file })).packets);
  },
};

export type Queries = typeof queries;
export type ArgumentsOf<Name extends keyof Queries> =
  Parameters<Queries[Name]> extends [File, ...infer Rest] ? Rest : never;

export const answer = (name: keyof Queries, file: File, args: unknown[]) =>
  (queries[name] as (file: File, ...args: unknown[]) => Promise<unknown>)(file, ...args);
