import { bitText } from '../../bits/bits';
import type { Inbox, Process } from '../../core/processes';
import { seededRandom } from '../../dsp/random';
import { reportStream, windowConfig, windowOf } from '../cir/exchange';
import { CIR_REPORT } from '../cir/formats';
import { synthesizeCirs } from '../cir/synthesize';
import { SENSING_CONTROL } from '../ies/sensing-control';
import { sensingPulse } from '../pulse';
import { addressOf, bitmapLengthIn, blockRstu, INITIATOR, RSTU_PER_MS, sensingControl } from './control';
import { valuesOf, wordOf, type Word } from './messages';
import type { Network, Received } from './network';

type BitmapLength = ReturnType<typeof bitmapLengthIn>;

/** A report of the CIR lab's default room. */
function measure(net: Network, name: string, bitmapLength: BitmapLength): Word {
  const window = windowConfig(windowOf({ bitmapLength, gapTaps: 0, offset: 0 }));
  const { antennas, ssr } = net.config;
  const sounding = {
    pulse: sensingPulse(window.kaiserBeta),
    snrDb: window.snrDb,
    taps: bitmapLength + 128,
    antennas,
    ssr,
  };
  const cirs = synthesizeCirs(sounding, window.paths, seededRandom(net.clock.now + addressOf(name)));
  return { format: CIR_REPORT.id, bits: bitText(reportStream(window, antennas).send(cirs)) };
}

/** Plays its part in the round that a control message opens. */
function* takePart(
  net: Network,
  name: string,
  inbox: Inbox<Received>,
  { params }: Received,
  agreed: { transmits: boolean; bitmapLength: BitmapLength },
): Process {
  const slot = params[`slot of ${name}`];
  if (slot === undefined) return;
  const { slotRstu, reportBand } = net.config;
  const { block } = params;
  const roundStart = Number(block) * blockRstu(net.config);
  const heard =
    agreed.transmits ||
    (yield* inbox.take(
      (frame) => frame.kind === 'sens' && frame.params.block === block,
      roundStart + 2 * slotRstu,
    ));
  if (!heard) return net.enter(name, 'Nothing to report');
  yield* net.clock.until(roundStart + Number(slot) * slotRstu);
  if (agreed.transmits) net.broadcast(name, [INITIATOR], { kind: 'sens', params: { block }, words: [] });
  else
    net.broadcast(
      name,
      [INITIATOR],
      { kind: 'report', params: { block }, words: [measure(net, name, agreed.bitmapLength)] },
      reportBand === 'in',
    );
}

/** Idle, then in a session from an accepted request until a termination or a long silence. */
export function* responder(
  net: Network,
  name: string,
  inbox: Inbox<Received>,
  longestBitmap: number,
): Process {
  const silenceRstu = Math.max(4 * blockRstu(net.config), 256 * RSTU_PER_MS);
  const isForMe = ({ kind }: Received) =>
    kind === 'setup-request' || kind === 'control' || kind === 'termination';
  let agreed: Parameters<typeof takePart>[4] | undefined;
  for (;;) {
    const frame = yield* inbox.take(isForMe, agreed ? net.clock.now + silenceRstu : Infinity);
    if (!frame) {
      agreed = undefined;
      net.enter(name, 'Timed out', 'heard nothing more from the initiator, and ended its session');
    } else if (frame.kind === 'termination') {
      agreed = undefined;
      net.enter(name, 'Idle');
    } else if (frame.kind === 'control') {
      if (agreed) yield* takePart(net, name, inbox, frame, agreed);
    } else {
      const asked = valuesOf(frame.words[0]);
      const accepts = bitmapLengthIn(asked) <= longestBitmap;
      agreed = accepts
        ? { transmits: asked.responderRole === 0, bitmapLength: bitmapLengthIn(asked) }
        : undefined;
      const words = accepts ? [] : [wordOf(SENSING_CONTROL, sensingControl(net.config, longestBitmap))];
      if (accepts) net.enter(name, 'In session');
      // It goes on listening while its answer waits for a slot or an Ack.
      net.clock.spawn(
        net.send(name, INITIATOR, {
          kind: 'setup-response',
          params: { status: accepts ? 'accept' : 'reject' },
          words,
        }),
      );
    }
  }
}
