export interface LaneEventType {
  /** Of a frame: `data`, `control`, `management` or `other`. */
  kind: string;
  name: string;
  /** Of a frame whose duration is not known. */
  isTick?: boolean;
  /** Of a frame whose lane is inferred. */
  isInferred?: boolean;
}

/** What a timeline of lanes draws: events in order of their start, as columns. Times are in µs. */
export interface LaneEvents {
  lanes: { name: string }[];
  types: LaneEventType[];
  type: ArrayLike<number>;
  /** The lane. */
  radio: ArrayLike<number>;
  start: ArrayLike<number>;
  end: ArrayLike<number>;
  isLost: ArrayLike<number>;
  endUs: number;
  /** Set if events after `endUs` were not kept. */
  isCut?: boolean;
}
