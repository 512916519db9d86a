import { keyOfBits, type Bits } from '../../bits/bits';
import { decodeStart } from '../../bits/decode';
import type { Decoded, Format, Values } from '../../bits/format';
import { viterbiDecodeOpen } from '../../coding/viterbi';
import { recent } from '../../core/collections';
import { channelCount, subblockOf, type Bandwidth } from '../spec/band';
import { ruFilling, type Ru } from '../spec/mru';
import { allocationIn, contentChannelFormat, type SigContext } from '../spec/sig/content-channel';
import { layoutsFor } from '../spec/sig/layouts';
import {
  FIRST_SIG_SYMBOL,
  FIRST_U_SIG_SYMBOL,
  sigBitsPerSymbol,
  sigMappings,
  U_SIG_MAPPINGS,
} from '../spec/sig/mappings';
import { contentChannelOf, seatsOf, type Seat } from '../spec/sig/ru-allocation';
import type { Phy } from '../spec/sig/spatial';
import { UNUSED_STA_ID } from '../spec/sig/user-field';
import { nonOfdmaSeats, userIn } from '../spec/sig/users';
import { U_SIG } from '../spec/u-sig/formats';
import type { LegacyChannel } from './legacy-channel';
import { placingsOf } from './placings';
import { readWord, softBitsOf } from './symbols';

export interface NamedWord {
  name: string;
  word: Decoded;
}

export interface ReceivedUser {
  /** The fields of its User field, and what follows from them. */
  values: Values;
  ru?: Ru;
  /** From 0, on its RU. */
  firstStream: number;
}

const SU_BITS = 52;

/** A receiver goes on past a broken rule, but not past a wrong CRC, a Validate bit or a reserved code. */
export const stopsAt = ({ findings, fields }: Decoded) =>
  findings.some(({ severity, path }) => {
    const at = fields.find((one) => one.path === path);
    return severity === 'error' && (at?.role !== 'value' || at.meaning === 'Reserved');
  });

export const readUSig = (channels: LegacyChannel[]) =>
  readWord(U_SIG, channels, FIRST_U_SIG_SYMBOL, U_SIG_MAPPINGS);

/**
 * Which of the PPDU's 20 MHz channels each found one is. Of the places that suit the puncturing best, it takes the one
 * nearest to the middle of the recording. That is sure if it is the only one, or if it is centred in a recording that holds it.
 */
export function placeChannels(found: LegacyChannel[], uSig: Values, rateMhz: number) {
  const bandwidth = uSig.bandwidthMhz as Bandwidth;
  const count = channelCount(bandwidth);
  const pattern = uSig.puncturingPattern as number[] | null | undefined;

  const isSent = (channel: number) =>
    channel >= 0 && channel < count && (pattern?.length !== count || pattern[channel] === 1);
  const [best, next] = placingsOf(found, bandwidth, isSent).sort(
    (a, b) => b.fitting - a.fitting || Math.abs(a.centreMhz) - Math.abs(b.centreMhz),
  );
  return {
    places: new Map(
      found.flatMap((channel, n) => (isSent(best.placed[n]) ? [[channel, best.placed[n]] as const] : [])),
    ),
    centreMhz: best.centreMhz,
    isSure: best.fitting !== next?.fitting || (Math.abs(best.centreMhz) < 5 && rateMhz >= bandwidth),
  };
}

/** Without the place of the channels, the content channels cannot be told apart, and so neither can a user's RU or share of the streams. */
export function unplaced({ values, ru, firstStream }: ReceivedUser, isOfdma: boolean): ReceivedUser {
  const known = { ...values, contentChannel: null, ...('spatialConfig' in values && { streams: null }) };
  return isOfdma
    ? { values: { ...known, size: null, index: null }, firstStream }
    : { values: known, ru, firstStream };
}

const keptFormats = recent<Format>(64);

function decodeContent(context: SigContext, bits: Uint8Array): Decoded {
  const format = keptFormats(JSON.stringify(context), () => contentChannelFormat(context));
  return decodeStart(format, bits);
}

const failed = (word: Decoded, path: string) =>
  word.findings.some((finding) => finding.path === path && finding.severity === 'error');

/** Whether the Common field passed its CRC. Without OFDMA it shares the first user's. */
export function hasGoodCommon(word: Decoded): boolean {
  const checks = word.fields.filter(({ role }) => role === 'check');
  const own = checks.filter(({ group }, n) => !group || n === 0);
  return own.length > 0 && own.every(({ path }) => !failed(word, path));
}

/** The users whose block passed its CRC. */
function usersIn(word: Decoded, context: SigContext, seats: Seat[]): ReceivedUser[] {
  if (!hasGoodCommon(word)) return [];
  return ((word.values.users ?? []) as Record<string, number>[]).flatMap((fields, n) => {
    const start = word.fields.findIndex(({ path }) => path === `users.${n}.staId`);
    const check = word.fields.find(({ role }, at) => at > start && role === 'check');
    if (start < 0 || !check || failed(word, check.path) || fields.staId === UNUSED_STA_ID) return [];
    const { ru } = seats[n];
    const { streams, firstStream, coding } = userIn(fields, context, seats[n]);
    const values: Values = {};
    for (const name in fields) if (name !== 'crc' && name !== 'tail') values[name] = fields[name];
    values.streams = streams ?? null;
    values.coding = coding;
    if (context.isCoBf) values.bss = (fields.ldpcOrBssColorIndication ?? 0) + 1;
    values.size = ru?.size ?? null;
    values.index = ru?.index ?? null;
    values.contentChannel = context.contentChannel;
    return [{ values, ru, firstStream }];
  });
}

/** What the bits of some content channels say, of so many that the PPDU has. */
function contentOf(received: { context: SigContext; bits: Bits }[], uSig: Values, layoutCount: number) {
  const { phy, bandwidthMhz, ppduType } = uSig as { phy: Phy; bandwidthMhz: Bandwidth; ppduType: number };
  let allocation: (number | undefined)[] = [];
  for (const { context, bits } of ppduType === 0 ? received : []) {
    const word = decodeContent(context, bits);
    if (hasGoodCommon(word)) allocation = allocationIn({ ...context, otherValues: allocation }, word.values);
  }
  const filled = ruFilling(
    bandwidthMhz,
    (uSig.puncturingPattern as number[]).flatMap((isSent, channel) => (isSent ? [channel] : [])),
  );
  const channels = received.map(({ context, bits }) => {
    const word = decodeContent({ ...context, otherValues: allocation }, bits);
    const seats =
      ppduType === 0
        ? seatsOf(bandwidthMhz, allocation)[context.contentChannel - 1]
        : nonOfdmaSeats(word.values, context, filled);
    return {
      name: `${phy}-SIG${layoutCount > 1 ? `, CC ${context.contentChannel}` : ''}`,
      word,
      users: usersIn(word, context, seats),
    };
  });
  return { channels, allocation, isWhole: received.length === layoutCount };
}

/** The PPDUs of a recording often repeat it. Nobody may change the result. */
const keptContents = recent<ReturnType<typeof contentOf>>(64);

/** The content channels that one U-SIG announces, from the channels that carry that U-SIG. */
function readContent(places: [LegacyChannel, number][], uSig: Values) {
  const { phy, bandwidthMhz, ppduType, sigMcsIndex, sigSymbols } = uSig as {
    phy: Phy;
    bandwidthMhz: Bandwidth;
  } & Record<string, number>;
  // An NDP shows only in that its one EHT-SIG symbol has no room for a user.
  const isNdp = phy === 'EHT' && sigSymbols * sigBitsPerSymbol(sigMcsIndex) < SU_BITS;
  const layouts = layoutsFor(phy, ppduType, bandwidthMhz, isNdp);
  const received = layouts.flatMap((layout) => {
    const own = places.filter(
      ([, at]) => layouts.length === 1 || contentChannelOf(at) === layout.contentChannel,
    );
    if (!own.length) return [];
    const soft = softBitsOf(
      own.map(([channel]) => channel),
      FIRST_SIG_SYMBOL,
      sigMappings(sigMcsIndex, sigSymbols),
    );
    return [
      {
        context: { ...layout, isCoBf: ppduType === 2 && uSig.coBfCoSrOff === 0 } as SigContext,
        bits: viterbiDecodeOpen(soft),
      },
    ];
  });

  const key = [
    bandwidthMhz,
    ppduType,
    uSig.puncturingPattern,
    layouts.length,
    ...received.map(({ context, bits }) => JSON.stringify(context) + keyOfBits(bits)),
  ];
  return keptContents(key.join(';'), () => contentOf(received, uSig, layouts.length));
}

/** EHT-SIG or UHR-SIG. In OFDMA each 80 MHz may have its own U-SIG and content, and is read by itself. */
export function readSig(places: Map<LegacyChannel, number>, uSig: Decoded, hasSymbols: boolean) {
  const isSplit = uSig.values.ppduType === 0 && Number(uSig.values.bandwidthMhz) > 80;
  const subblocks = [...new Set([...places.values()].map((at) => (isSplit ? subblockOf(at) : 0)))];
  const uSigs: NamedWord[] = [];
  const sigs: NamedWord[] = [];
  const users = new Map<string, ReceivedUser>();
  const allocation: (number | undefined)[] = [];
  let isWhole = !hasSymbols;
  for (const subblock of subblocks) {
    const own = [...places].filter(([, at]) => !isSplit || subblockOf(at) === subblock);
    const where = isSplit ? `, 80 MHz ${subblock}` : '';
    const word = isSplit ? readUSig(own.map(([channel]) => channel)) : uSig;
    uSigs.push({ name: `U-SIG${where}`, word });
    const agrees = ['phy', 'bandwidth', 'ppduType', 'ulDl', 'sigSymbols'].every(
      (key) => word.values[key] === uSig.values[key],
    );
    if (!hasSymbols || stopsAt(word) || !agrees) continue;
    const content = readContent(own, word.values);
    isWhole ||= content.isWhole;
    // An 80 MHz lists other subblocks' RUs only if it has their users.
    content.allocation.forEach(
      (value, at) =>
        (!isSplit || subblockOf(at) === subblock || allocation[at] === undefined) && (allocation[at] = value),
    );
    for (const channel of content.channels) {
      const isKnown = sigs.some(
        (other) => other.name.startsWith(channel.name) && other.word.bits === channel.word.bits,
      );
      if (!isKnown)
        sigs.push({ name: channel.name + (subblock === subblocks[0] ? '' : where), word: channel.word });
      for (const user of channel.users)
        users.set(`${user.values.staId} ${user.values.bss} ${user.ru?.size} ${user.ru?.index}`, user);
    }
  }
  return { uSigs, sigs, users: [...users.values()], allocation, isWhole };
}
