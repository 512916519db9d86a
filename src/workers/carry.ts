import type { Source } from '../engine/carry/carry';
import type { OpenedFile } from '../engine/core/lab';

type Kind = OpenedFile['kind'] | undefined;

/** The worker's part in taking a packet from one lab to another. `held` gives the opened file of a kind. */
export const carryApi = (held: (kind: Kind) => OpenedFile | undefined) => ({
  subjectsOf: async (source: Source, fileKind: Kind) =>
    (await import('../engine/carry/carry')).subjectsOf(source, held(fileKind)),
});
