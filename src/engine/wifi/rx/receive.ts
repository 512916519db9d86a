import { bitsOfWords } from '../../bits/bits';
import { sameJson } from '../../core/collections';
import type { Work } from '../../core/work';
import type { Recording } from '../../files/iq/recording';
import { planPpdu } from '../ppdu/plan';
import type { TxVector } from '../ppdu/vector';
import { durationOf, TICK_NS } from '../spec/fields';
import { goodFramesIn, receiveData, type PpduData } from './data';
import { conditioned } from './dc';
import { readPpdu } from './read-ppdu';
import { arrivalOf, type Reading, type Sighting } from './reading';
import { isTriggerBased, locate, locateAnswer, type Located } from './vector-of';

/** All that is made of one PPDU of a recording. */
export interface Received {
  sighting: Sighting;
  reading: Reading;
  /** As its SIG fields or its Trigger give it. */
  vector?: TxVector;
  data?: PpduData;
  /** Of the PPDU's channel, from the recording's centre. */
  centreMhz?: number;
  /** With another primary 80 MHz, its Trigger would give the same signals to other stations. */
  maySwapUsers?: boolean;
  /** Why there is no `data`. */
  problem?: string;
}

const TRIGGER_OCTET = 0x24;
/** SIFS is 16 µs. L-SIG rounds up, and some generators leave more. */
const LONGEST_GAP_NS = 50_000;

function* receiveAt(recording: Recording, found: Received, { vector, centreMhz }: Located): Work<Received> {
  const arrival = arrivalOf(recording, found.sighting, found.reading, centreMhz);
  const plan = planPpdu(vector);
  const data = plan.data
    ? yield* receiveData(recording, arrival, plan)
    : { plan, arrival, users: [], hasLearntLtf: false };
  return { ...found, vector, data, centreMhz };
}

function swapsUsers(one: Located, other: Located): boolean {
  const [a, b] = [one, other].map(({ vector }) =>
    vector.users.map((user) => JSON.stringify({ ...user, staId: 0 })),
  );
  return one.centreMhz === other.centreMhz && !sameJson(a, b) && sameJson(a.toSorted(), b.toSorted());
}

/** One PPDU down to its frames. A TB PPDU needs the Trigger that asked for it, and may need the primary channel. */
export function* receivePpdu(
  given: Recording,
  sighting: Sighting,
  trigger?: Uint8Array,
  primary: number | null = null,
): Work<Received> {
  const recording = conditioned(given);
  const found = { sighting, reading: readPpdu(recording, sighting) };
  const options = !isTriggerBased(found.reading)
    ? locate(found.reading)
    : trigger
      ? locateAnswer(found.reading, bitsOfWords(trigger, 8), recording.rateHz / 1e6, primary)
      : 'A TB PPDU is read with its Trigger. None was decoded before it, and none was given.';
  if (typeof options === 'string') return { ...found, problem: options };
  let first: Received | undefined;
  const all = [options].flat();
  for (const option of all) {
    const received = yield* receiveAt(recording, found, option);
    if (received.data && goodFramesIn(received.data))
      return { ...received, maySwapUsers: all.some((other) => swapsUsers(option, other)) };
    first ??= received;
  }
  return first ?? found;
}

/** Remembers the Triggers of a recording for the PPDUs that answer them. */
export class Triggers {
  private recent: { bytes: Uint8Array; endNs: number; centresMhz: number[] }[] = [];

  /** `fallback` is for a PPDU that has none before it. */
  constructor(private readonly fallback?: Uint8Array) {}

  note({ sighting, reading, data }: Received): void {
    const startNs = sighting.start * TICK_NS;
    const frames = data?.users.flatMap(({ reception }) => reception?.mpdus ?? []) ?? [];
    const bytes = frames.find((mpdu) => mpdu.fcsOk && mpdu.bytes[0] === TRIGGER_OCTET)?.bytes.slice();
    this.recent = this.recent.filter(({ endNs }) => endNs + LONGEST_GAP_NS > startNs);
    const centresMhz = sighting.channels.map(({ centreMhz }) => centreMhz);
    if (bytes) this.recent.push({ bytes, endNs: startNs + durationOf(reading.fields), centresMhz });
  }

  before({ start, channels }: Sighting): Uint8Array | undefined {
    const isAnswered = ({ endNs, centresMhz }: Triggers['recent'][number]) =>
      endNs <= start * TICK_NS &&
      start * TICK_NS < endNs + LONGEST_GAP_NS &&
      channels.some(({ centreMhz }) => centresMhz.includes(centreMhz));
    return this.recent.findLast(isAnswered)?.bytes ?? this.fallback;
  }
}
