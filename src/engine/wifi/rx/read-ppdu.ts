import type { Decoded, Values } from '../../bits/format';
import { hasError } from '../../core/finding';
import { rotate } from '../../dsp/complex';
import type { Recording } from '../../files/iq/recording';
import { closingFields, preambleFields } from '../ppdu/duration';
import { MARK_MAPPINGS } from '../spec/elr/mark';
import { FIELDS_BEFORE_DATA } from '../spec/elr/structure';
import { durationOf, field, LEGACY_FIELDS, TICK_NS } from '../spec/fields';
import type { Mapping } from '../spec/ofdm/mapping';
import { L_SIG } from '../spec/sig/l-sig';
import * as sig from '../spec/sig/mappings';
import { HE_SIG_A, HE_SIG_A_MU, HT_SIG, VHT_SIG_A } from '../spec/sig/older';
import { stfNs } from '../spec/timing';
import { U_SIG_ER } from '../spec/u-sig/formats';
import { BACK_OFF, LTF_END } from './acquire';
import { channelize, narrowLength } from './channelize';
import { isQuadrature, isRepeated } from './classify';
import { readElrSig } from './elr';
import { LegacyChannel, SYMBOL } from './legacy-channel';
import { markCorrelations } from './mark';
import { placeChannels, readSig, readUSig, stopsAt, unplaced } from './read-sig';
import { arrivalOf, type PpduFormat, type Reading, type Sighting } from './reading';
import { readWord, softBitsOf } from './symbols';
import { timingOf } from './vector-of';

/** Other symbols reach it with one of the 64 rows about once in a million PPDUs. */
const CLEAR_MARK = 0.55;

/** They reach this once in a thousand, so it counts only below an SNR of 3 dB, and if U-SIG says nothing else. */
const FAINT_MARK = 0.42;

function isMark(correlation: number, channels: LegacyChannel[]): boolean {
  if (correlation > CLEAR_MARK) return true;
  if (correlation < FAINT_MARK || channels.length > 1 || channels[0].snr > 2) return false;
  const uSig = readUSig(channels);
  return !uSig.values.phy || stopsAt(uSig) || uSig.values.ppduType === ELR_TYPE;
}

/** -15 dB. Where no SIG field places the channels, a weaker one is taken for what an amplifier spilt there. */
const REGROWTH_SHARE = 0.03;
const [SIX_MBPS, ELR_TYPE] = [6, 3];

/** Each channel without its frequency offset, up to so many symbols from L-SIG on. */
const streamsOf = (recording: Recording, { start, channels }: Sighting, symbols: number) =>
  channelize(
    recording,
    channels.map(({ centreMhz }) => centreMhz),
    start,
    LTF_END + symbols * SYMBOL,
  ).map((stream, n) => rotate(stream, 0, -channels[n].step));

const channelsOf = (recording: Recording, sighting: Sighting, symbols: number) =>
  streamsOf(recording, sighting, symbols).map(
    (stream, n) => new LegacyChannel(sighting.channels[n].centreMhz, sighting.channels[n].step, stream),
  );

/** What is the same in all the channels of one PPDU: L-SIG, and the version-independent fields of any U-SIG. Undefined if L-SIG fails. */
export function signatureOf(recording: Recording, sighting: Sighting): string | undefined {
  const channels = channelsOf(recording, sighting, sig.FIRST_SIG_SYMBOL);
  const lSig = readWord(L_SIG, channels, 0, sig.L_SIG_MAPPINGS.slice(0, 1));
  if (hasError(lSig.findings)) return undefined;
  if (
    Number(lSig.values.length) % 3 ||
    !isRepeated(channels) ||
    isQuadrature(channels, sig.FIRST_U_SIG_SYMBOL + 1)
  )
    return lSig.bits;
  const uSig = readUSig(channels);
  if (stopsAt(uSig)) return undefined;
  // A PPDU of 20 MHz has no second channel.
  return [lSig.bits, uSig.bits.slice(0, 20), uSig.values.bandwidth ? '' : channels[0].centreMhz].join();
}

class PpduReader {
  readonly reading: Reading;
  private readonly available: number;
  private readonly channels: LegacyChannel[];

  constructor(
    private readonly recording: Recording,
    private readonly sighting: Sighting,
  ) {
    this.available = narrowLength(recording) - sighting.start;
    this.channels = channelsOf(recording, sighting, sig.FIRST_SIG_SYMBOL + 2);
    this.reading = {
      format: 'unknown',
      channels: this.channels,
      fields: [...LEGACY_FIELDS],
      modulated: [],
      uSigs: [],
      sigs: [],
      users: [],
    };
  }

  private has = (symbols: number) => LTF_END + symbols * SYMBOL - 2 * BACK_OFF <= this.available;

  /** Whether so many symbols from L-SIG on are there. If not, the PPDU is cut in this field. */
  private needs(symbols: number, name: string): boolean {
    if (!this.has(symbols)) this.reading.cutIn = name;
    return this.has(symbols);
  }

  private note(name: string, firstSymbol: number, mappings: Mapping[]): void {
    this.reading.modulated.push({ name, firstSymbol, mappings });
    this.reading.fields.push(field(name, mappings.length));
  }

  /** Gives the time that L-SIG claims beyond the known fields to one more. */
  private endWith(name: string): void {
    const { fields, lSig } = this.reading;
    const durationNs = 1000 * Number(lSig?.values.durationUs) - durationOf(fields);
    if (lSig && !hasError(lSig.findings) && durationNs > 0) fields.push({ name, durationNs });
  }

  read(): void {
    const { reading, channels } = this;
    if (!this.needs(1, 'L-SIG')) return;
    const repeats = this.has(2) && isRepeated(channels);
    const mark = this.has(sig.FIRST_SIG_SYMBOL + 2) ? this.findMark() : undefined;
    // The mark is found at an SNR at which nothing before it can be relied on.
    const isMarked = mark !== undefined && isMark(mark.correlations[mark.bssColor], channels);
    const mappings = sig.L_SIG_MAPPINGS.slice(0, repeats || isMarked ? 2 : 1);
    const lSig = (reading.lSig = readWord(L_SIG, channels, 0, mappings));
    reading.modulated.push({ name: 'L-SIG', firstSymbol: 0, mappings });
    if (isMarked) return this.readElr(mark);
    if (hasError(lSig.findings)) return;
    if (lSig.values.rateMbps !== SIX_MBPS) return this.name('non-HT', 'Data');
    if (!repeats) return this.readOlder();
    reading.fields.push(field('RL-SIG', 1));
    if (Number(lSig.values.length) % 3) return this.readHe(Number(lSig.values.length) % 3 === 2);
    this.readUniversal(mark);
  }

  private name(format: PpduFormat, rest: string): void {
    const strongest = Math.max(...this.channels.map(({ power }) => power));
    this.reading.channels = this.channels.filter(({ power }) => power >= REGROWTH_SHARE * strongest);
    this.reading.format = format;
    this.endWith(rest);
  }

  /** HT-SIG has two QBPSK symbols, and VHT-SIG-A only its second. */
  private readOlder(): void {
    if (!this.needs(3, 'the two symbols after L-SIG')) return;
    if (!isQuadrature(this.channels, 2)) return this.name('non-HT', 'Data');
    const isHt = isQuadrature(this.channels, 1);
    const [name, format] = isHt ? ['HT-SIG', HT_SIG] : ['VHT-SIG-A', VHT_SIG_A];
    const mappings = sig.olderSigMappings(isHt);
    this.reading.older = { name, word: readWord(format, this.channels, 1, mappings) };
    this.note(name, 1, mappings);
    this.name(isHt ? 'HT' : 'VHT', 'Rest of the PPDU');
  }

  /** L-SIG's length sets MU and ER SU PPDUs apart from SU and TB ones, and a QBPSK symbol the ER one. */
  private readHe(isMuOrEr: boolean): void {
    const { reading, channels, recording } = this;
    reading.format = 'HE';
    if (!this.needs(sig.FIRST_SIG_SYMBOL, 'HE-SIG-A')) return;
    const isEr = isMuOrEr && isQuadrature(channels, sig.FIRST_U_SIG_SYMBOL + 1);
    const mappings = isEr ? sig.ER_U_SIG_MAPPINGS : sig.U_SIG_MAPPINGS;
    if (!this.needs(sig.FIRST_U_SIG_SYMBOL + mappings.length, 'HE-SIG-A')) return;
    const read = readWord(
      isMuOrEr && !isEr ? HE_SIG_A_MU : HE_SIG_A,
      channels,
      sig.FIRST_U_SIG_SYMBOL,
      mappings,
    );
    const word = isEr ? { ...read, values: { ...read.values, bandwidthMhz: 20 } as Values } : read;
    reading.older = { name: 'HE-SIG-A', word };
    this.note('HE-SIG-A', sig.FIRST_U_SIG_SYMBOL, mappings);
    if (word.values.crcOk) {
      const { places, centreMhz } = placeChannels(channels, word.values, recording.rateHz / 1e6);
      Object.assign(reading, { centreMhz, channels: [...places.keys()] });
    }
    this.complete();
  }

  /** Takes the rest of the fields from the vector, if the SIG fields give one. */
  private complete(): void {
    const { reading } = this;
    const timed = timingOf(reading);
    if (!timed) return this.endWith('Rest of the PPDU');
    const preamble = preambleFields(timed, timed.sigSymbols ?? 0, timed.ltfSymbols ?? 1);
    reading.fields = [
      ...preamble,
      ...closingFields(timed, timed.dataSymbols ?? 0, 1000 * (timed.extensionUs ?? 0)),
    ];
  }

  private findMark() {
    const correlations = markCorrelations(softBitsOf(this.channels, sig.FIRST_SIG_SYMBOL, MARK_MAPPINGS));
    return { correlations, bssColor: correlations.indexOf(Math.max(...correlations)) };
  }

  private readUniversal(mark: Reading['mark']): void {
    const { reading, channels } = this;
    reading.format = 'EHT or later';
    if (!this.needs(sig.FIRST_SIG_SYMBOL, 'U-SIG')) return;
    if (isQuadrature(channels, sig.FIRST_U_SIG_SYMBOL + 1)) {
      reading.format = 'ER';
      if (!this.needs(sig.FIRST_U_SIG_SYMBOL + 4, 'U-SIG')) return;
      reading.uSigs = [
        { name: 'U-SIG', word: readWord(U_SIG_ER, channels, sig.FIRST_U_SIG_SYMBOL, sig.ER_U_SIG_MAPPINGS) },
      ];
      this.note('U-SIG', sig.FIRST_U_SIG_SYMBOL, sig.ER_U_SIG_MAPPINGS);
      return this.endWith('Rest of the PPDU');
    }
    // Where U-SIG differs from one 80 MHz to the next, the sum of all may be no word at all.
    let word = readUSig(channels);
    for (const channel of channels.length > 4 || Number(word.values.bandwidthMhz) > 80 ? channels : []) {
      if (!stopsAt(word)) break;
      const own = readUSig([channel]);
      if (!stopsAt(own) && own.values.ppduType === 0) word = own;
    }
    const { phy, ppduType, ulDl, crcOk } = word.values;
    if (crcOk && phy === 'UHR' && ppduType === ELR_TYPE) return this.readElr(mark);
    reading.uSigs = [{ name: 'U-SIG', word }];
    this.note('U-SIG', sig.FIRST_U_SIG_SYMBOL, sig.U_SIG_MAPPINGS);
    if (crcOk && phy) reading.format = phy as PpduFormat;
    if (!phy || stopsAt(word)) return this.endWith('Rest of the PPDU');
    if (!ulDl || ppduType !== 0) return this.readMultiUser(word);
    reading.fields.push(field(`${phy}-STF`, 1, stfNs(true)));
    this.endWith('Rest of the PPDU');
  }

  private readMultiUser(uSig: Decoded): void {
    const { reading } = this;
    const { places, isSure, centreMhz } = placeChannels(
      this.channels,
      uSig.values,
      this.recording.rateHz / 1e6,
    );
    const { phy, sigMcsIndex, sigSymbols } = uSig.values as Record<string, number>;
    const hasSymbols = this.needs(sig.FIRST_SIG_SYMBOL + sigSymbols, `${phy}-SIG`);
    if (hasSymbols && sigSymbols > 2) {
      const longer = streamsOf(this.recording, this.sighting, sig.FIRST_SIG_SYMBOL + sigSymbols);
      this.channels.forEach((channel, n) => (channel.samples = longer[n]));
    }
    const { isWhole, ...read } = readSig(places, uSig, hasSymbols);
    Object.assign(reading, read, { lacksContent: !isWhole, centreMhz, channels: [...places.keys()] });
    const { ppduType } = uSig.values;
    if (!isSure && ppduType !== 1)
      Object.assign(reading, {
        isUnplaced: true,
        allocation: undefined,
        users: read.users.map((user) => unplaced(user, ppduType === 0)),
      });
    if (!hasSymbols) return;
    this.note(`${phy}-SIG`, sig.FIRST_SIG_SYMBOL, sig.sigMappings(sigMcsIndex, sigSymbols));
    reading.fields.push(field(`${phy}-STF`, 1, stfNs(false)));

    this.complete();
  }

  private readElr(mark: Reading['mark']): void {
    const { reading, channels, recording, sighting } = this;
    Object.assign(reading, { format: 'ELR', mark, fields: [...FIELDS_BEFORE_DATA] });
    reading.uSigs = [{ name: 'U-SIG', word: readUSig(channels) }];
    reading.modulated.push({
      name: 'U-SIG',
      firstSymbol: sig.FIRST_U_SIG_SYMBOL,
      mappings: sig.U_SIG_MAPPINGS,
    });
    if (mark)
      reading.modulated.push({
        name: 'ELR-Mark',
        firstSymbol: sig.FIRST_SIG_SYMBOL,
        mappings: MARK_MAPPINGS,
      });
    if (!this.needs((durationOf(FIELDS_BEFORE_DATA) / TICK_NS - LTF_END) / SYMBOL, 'ELR-SIG')) return;
    const { centreMhz } = channels.reduce((best, channel) => (channel.power > best.power ? channel : best));
    reading.centreMhz = centreMhz;
    const word = readElrSig(recording, arrivalOf(recording, sighting, reading, centreMhz));
    reading.sigs = [{ name: 'ELR-SIG', word }];
    if (!hasError(word.findings)) this.complete();
  }
}

export function readPpdu(recording: Recording, sighting: Sighting): Reading {
  const reader = new PpduReader(recording, sighting);
  reader.read();
  return reader.reading;
}
