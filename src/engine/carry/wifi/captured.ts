import { hexOfOctets } from '../../bits/bits';
import { steps } from '../../core/collections';
import type { Capture } from '../../files/capture/pages';
import { isDsss } from '../../wifi/labs/capture/airtime';
import { headerOf } from '../../wifi/labs/capture/airtime/header';
import { addressOf, ppduOf } from '../../wifi/labs/capture/airtime/ppdus';
import { reportOf } from '../../wifi/labs/capture/airtime/report';
import { dissect } from '../../wifi/labs/capture/dissect';
import type { CaptureConfig } from '../../wifi/labs/capture/lab';
import { bandOf } from '../../wifi/labs/capture/ppdu-findings';
import { example, shownFrame } from '../../wifi/labs/capture/run';
import { MAX_CARRIED_OCTETS } from '../../wifi/labs/preamble/config-of';
import { defined, ifKnown, numberIn, type Known } from '../../wifi/ppdu/decoded/known';
import { knownOfRadiotap } from '../../wifi/ppdu/decoded/radiotap';
import type { Reported } from '../../wifi/ppdu/reported';
import type { Bandwidth } from '../../wifi/spec/band';
import { aMpduOctets } from '../../wifi/spec/frames/a-mpdu';
import { NON_HT_RATES, type NonHtRate } from '../../wifi/spec/non-ht';
import { ALL_GI_LTF } from '../../wifi/spec/timing';
import { answerOf } from './answered';
import type { Payload, Ppdu } from './ppdu';
import { namedIn, ofElrSig, ofUSig, ppduOfWord } from './words';

type Dissected = ReturnType<typeof dissect>;
type Found = ReturnType<typeof ppduOf>;

/** The reader of durations knows the ways of each writer, so what it reports goes before the plain fields. */
function knownOf({ words, json }: Dissected, reported: Reported): Known {
  const { phy, kind, rateMbps, giNs, ltfSize } = reported;
  if (phy === 'non-HT')
    return { ppdu: 'non-ht', rateMbps: rateMbps as NonHtRate, users: [{}], hasAllUsers: true };
  const [uSig, eht, uhr, elr, he] = (['uSig', 'eht', 'uhr', 'elr', 'he'] as const).map(
    (key) => words[key]?.values,
  );
  const ofUser = uSig && ofUSig(uSig).known;
  const plain = {
    ...((phy === 'EHT' || phy === 'UHR') && { phy, bandwidth: reported.bandwidth as Bandwidth | undefined }),
    ...defined(ofUser ?? {}),
    ...defined(knownOfRadiotap({ uSig, eht, uhr, elr, he })),
    ...(elr && defined(ofElrSig(elr).known)),
  };
  const giLtf = ALL_GI_LTF.findIndex(
    (one) => one.giNs === giNs && one.size === (ltfSize ?? (giNs === 3200 ? 4 : 2)),
  );
  const ndpStreams = ifKnown(numberIn(eht, 'ndpNssMinus1'), (value) => value + 1);
  if (uSig && (ndpStreams || ofUser?.ppdu === 'ndp' || json.radiotap?.noPsdu === 'sounding'))
    return { ...plain, ppdu: 'ndp', ...(giLtf >= 0 && { giLtf }), users: [{ streams: ndpStreams }] };
  const users = namedIn(plain.users);
  const own = defined({ mcs: reported.mcs, streams: reported.streams });
  const isSingle = kind === 'su' || kind === 'er-su' || kind === 'elr';
  return {
    ...plain,
    ...(kind === 'mu' && uSig?.ppduType === 0 && !plain.ppdu && { ppdu: 'ofdma', uplink: false }),
    ...(kind === 'tb' && { ppdu: 'tb', uplink: true }),
    ...(giLtf >= 0 && plain.giLtf === undefined && { giLtf }),
    ...(isSingle && plain.ppdu !== 'elr' && { punctured: plain.punctured ?? reported.punctured }),
    users: users.length > 1 ? users : [{ ...users[0], ...own, ...(isSingle && { size: undefined }) }],
    hasAllUsers: isSingle,
  };
}

interface Psdu {
  frames: number[];
  octets?: number;
}

/** That which holds the frame. An MU PPDU has one for each receiver. */
function psduOf(capture: Capture, frame: number, { first, last, psduOctets, reported }: Found): Psdu {
  const all = steps(first, 1, last);
  if (reported.kind !== 'mu' || psduOctets === undefined) return { frames: all, octets: psduOctets };
  if (all.some((one) => addressOf(capture, 'ra', one) < 0)) return { frames: all };
  const frames = all.filter((one) => addressOf(capture, 'ra', one) === addressOf(capture, 'ra', frame));
  return { frames, octets: aMpduOctets(frames.map((one) => headerOf(capture, one).octets)) };
}

/** Undefined unless the capture has all of each frame. */
function payloadOf(capture: Capture, { frames: numbers, octets = Infinity }: Psdu): Payload | undefined {
  if (octets > MAX_CARRIED_OCTETS) return undefined;
  const frames = numbers.map((frame) => dissect(capture, frame, 0));
  if (frames.some(({ isSnapped, withoutFcs, json }) => isSnapped || !withoutFcs.length || json.fcs === 'bad'))
    return undefined;
  return { payload: 'frames', content: frames.map(({ withoutFcs }) => hexOfOctets(withoutFcs)).join('\n') };
}

function problemOf(found: Found, { ppdu }: Known): string | undefined {
  const { phy, rateMbps } = found.reported;
  if (!phy) return 'The capture does not say how the frame was sent.';
  if (phy === 'non-HT')
    return NON_HT_RATES.some((rate) => rate === rateMbps)
      ? undefined
      : `No lab sends ${isDsss(found) ? 'DSSS or CCK' : 'at its rate'}.`;
  if (phy === 'HT' || phy === 'VHT') return `No lab sends ${phy} PPDUs.`;
  return phy === 'HE' && !ppdu?.startsWith('he')
    ? 'Of HE, only PPDUs with one user, and answers to a Trigger that was captured, can be carried.'
    : undefined;
}

function ownPpdu(capture: Capture, frame: number, dissected: Dissected, primary80: number): Ppdu {
  const found = ppduOf(capture, frame);
  const { timed, psduOctets, frequencyMhz, triggerFrame } = found;
  // Each user of an MU PPDU has its own MCS and streams.
  const reported =
    found.reported.kind === 'mu' ? reportOf(capture, headerOf(capture, frame)) : found.reported;
  const seen = { ...knownOf(dissected, reported), band: bandOf(frequencyMhz) };
  const answer = ifKnown(triggerFrame, (trigger) => answerOf(capture, [frame, trigger], seen, primary80));
  const known = answer?.known ?? seen;
  const [user] = known.users ?? [];
  const isOwn = answer?.isOwn ?? known.users?.length === 1;
  const psdu = psduOf(capture, frame, found);
  if (isOwn) user.payloadOctets = psdu.octets;
  const payload = isOwn ? payloadOf(capture, psdu) : undefined;
  const { uSig } = dissected.words;
  const isDamaged = Object.values(dissected.words).some(({ findings }) =>
    findings.some(({ severity, path }) => severity === 'error' && path.startsWith('crc')),
  );
  return {
    title: `the PPDU of frame ${frame + 1}`,
    known,
    format: answer?.format,
    likely: { ...answer?.likely, nominalPaddingUs: 0 },
    ...(timed?.isAnnounced && { lastsNs: timed.ppduNs, slackNs: timed.assumed.length ? 4000 : 1 }),
    payloads: [payload],
    words: uSig?.format === 'u-sig' && !uSig.bits.includes('?') ? [uSig] : undefined,
    extras: [
      ...(answer?.extras ?? []),
      ...(payload || !psduOctets ? [] : ['Its frames']),
      ...(reported.stbc ? ['STBC'] : []),
      ...(reported.hasMidambles ? ['Midambles'] : []),
    ],
    cautions: [
      ...(isDamaged ? ['The receiver says that a CRC was wrong, so any value may be.'] : []),
      ...((uSig && ofUSig(uSig.values).cautions) ?? []),
      ...(answer?.cautions ?? []),
    ],
    problem: (answer ? undefined : problemOf(found, known)) ?? (uSig && ofUSig(uSig.values).problem),
  };
}

/** The PPDU that carried the frame that is shown, and before it the one that a Trigger asks for. */
export function capturedPpdus(config: CaptureConfig, capture = example()): Ppdu[] {
  const frame = shownFrame(config, capture);
  if (frame === undefined) return [];
  const dissected = dissect(capture, frame, config.primary80);
  const own = ownPpdu(capture, frame, dissected, config.primary80);
  const asked = dissected.words.trigger && ppduOfWord(dissected.words.trigger, config.primary80);
  if (!asked) return [own];
  const title = `the PPDU that frame ${frame + 1} asks for`;
  return [{ ...asked, title, known: { ...asked.known, band: own.known.band } }, own];
}
