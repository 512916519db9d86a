import type { OpenedFile } from '../engine/core/lab';

/** The worker's part in taking a packet from one lab to another. `held` gives the opened file of a kind. */
export const carryApi = (held: (kind: OpenedFile['kind'] | undefined) => OpenedFile | undefined) => (
  void held,
  {}
);
