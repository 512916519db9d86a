// What the Trigger before a captured TB PPDU says of it. A receiver's header seldom gives the RU.
import { valueOf, type Capture } from '../../files/capture/pages';
import { headerOf } from '../../wifi/labs/capture/airtime/header';
import { addressOf } from '../../wifi/labs/capture/airtime/ppdus';
import { dissect } from '../../wifi/labs/capture/dissect';
import { TYPE_NAMES } from '../../wifi/labs/capture/summary';
import { defined, type Known } from '../../wifi/ppdu/decoded/known';
import type { Ppdu } from './ppdu';
import { ppduOfWord } from './words';

const GIVES_AID = TYPE_NAMES.map((name) => /^(Association|Reassociation) Response$/.test(name));
const MANAGEMENT_HEADER_OCTETS = 24;
const AID_MASK = 0x7ff;

/** From the last association of the frame's sender with its receiver. */
function aidOf(capture: Capture, frame: number): number | undefined {
  const [station, ap] = [addressOf(capture, 'ta', frame), addressOf(capture, 'ra', frame)];
  for (let n = frame - 1; n >= 0 && station >= 0; n--) {
    if (!GIVES_AID[valueOf(capture, 'type', n)]) continue;
    if (addressOf(capture, 'ra', n) !== station || addressOf(capture, 'ta', n) !== ap) continue;
    const { packet, start, end } = headerOf(capture, n);
    const htControlOctets = packet[start + 1] & 0x80 ? 4 : 0;
    // Capability Information, Status Code and AID have two octets each.
    const body = packet.subarray(start + MANAGEMENT_HEADER_OCTETS + htControlOctets, end);
    if (body.length >= 6 && !body[2] && !body[3]) return (body[4] + 256 * body[5]) & AID_MASK;
  }
  return undefined;
}

export type Answer = Pick<Ppdu, 'known' | 'format' | 'likely' | 'extras' | 'cautions'> & {
  /** Whether the one user is known to have sent the frame. */
  isOwn: boolean;
};

/** `seen` is what the frame's own header says. Undefined if the Trigger has no user that fits it. */
export function answerOf(
  capture: Capture,
  [frame, triggerFrame]: [number, number],
  seen: Known,
  primary80: number,
): Answer | undefined {
  const word = dissect(capture, triggerFrame, primary80).words.trigger;
  const asked = word && ppduOfWord(word, primary80);
  if (!asked || asked.problem) return undefined;
  const [header = {}] = seen.users ?? [];
  const wanted = defined({
    staId: header.staId ?? aidOf(capture, frame),
    mcs: header.mcs,
    size: header.size,
  });
  const users = (asked.known.users ?? []).filter((user) =>
    Object.entries(wanted).every(([key, value]) => user[key as keyof typeof user] === value),
  );
  if (!users.length) return undefined;
  const isAlone = (word.values.users as unknown[]).length === 1;
  const isOwn = users.length === 1 && (isAlone || wanted.staId !== undefined);
  const whose = isOwn
    ? `Its RU and MCS are from the Trigger in frame ${triggerFrame + 1}.`
    : `The capture does not say which station of the Trigger in frame ${triggerFrame + 1} sent it, so each that fits is carried.`;
  return {
    isOwn,
    known: { ...defined(seen), ...defined(asked.known), users },
    format: asked.format,
    likely: asked.likely,
    extras: asked.extras?.filter((name) => !name.startsWith('RUs')),
    cautions: [whose, ...(asked.cautions ?? []).map((text) => text.replace(/^Its/, "The Trigger's"))],
  };
}
