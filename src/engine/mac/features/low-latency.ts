import type { Process } from '../../core/processes';
import type { Feature, Txop } from '../core/hooks';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { SIFS_US, VI } from '../core/units';
import { pull, uplinkQueues } from '../core/uplink';
import { ASSUMED } from '../sources';

/** The indication gives no size. */
const GRANTED_OCTETS = 3000;

const GRANTS = why(
  ASSUMED.lowLatency,
  "The client's BlockAck said that low-latency traffic waits, so the AP triggers it inside its own TXOP.",
);

export const lowLatencyIndication: Feature = (world, firing) => {
  firing.unless(
    'no Wi-Fi 8 client had video or voice waiting when it answered data of its AP',
    'no TXOP had time left for a Trigger',
  );
  const waiting = new Set<Radio>();
  function* grant(txop: Txop, client: Radio): Process {
    firing.meets(1);
    if (firing.meets(2, yield* pull(world, txop, [{ client, octets: GRANTED_OCTETS }], GRANTS)))
      yield world.now + SIFS_US;
  }
  return {
    answer(responder, says, { from, isData }) {
      const { isUhr, ap } = responder.device;
      if (
        isData &&
        isUhr &&
        from.device === ap &&
        ap.isUhr &&
        uplinkQueues(responder).some(({ ac }) => ac >= VI)
      )
        says.lowLatency = true;
    },
    answered: (_, responder, { lowLatency }) =>
      void (lowLatency ? waiting.add(responder) : waiting.delete(responder)),
    afterExchange: ({ txop, peer }) => (waiting.delete(peer) ? grant(txop, peer) : undefined),
  };
};
