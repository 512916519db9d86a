import { bitsOf } from '../../bits/bits';
import { encode } from '../../bits/encode';
import type { Chips } from '../../core/chips';
import { indices } from '../../core/collections';
import { codeData, codeHeaderWord, scramble, WORD_BITS } from '../coding';
import { DMG_HEADER, spoofedFields } from '../dmg-header';
import { HEADER_A } from '../header-a';
import { CODEWORD_BITS } from '../mcs';
import { soundingFields } from '../trn-fields';
import { BLOCK_SYMBOLS } from '../units';
import type { EdmgConfig } from './params';
import { timingOf } from './timing';

const bpsk = (bits: Uint8Array): Chips => new Int8Array(bits).map((bit) => 2 * bit - 1);

/** The symbols of an L-Header's two SC blocks. */
export function legacyHeaderBlocks(bits: string): Chips[] {
  const symbols = bpsk(codeHeaderWord(scramble(bitsOf(bits))));
  return [symbols, symbols.map((symbol) => -symbol)];
}

/** Both headers as words, and the symbols of each SC block of the headers and the data. */
export function codedFields(config: EdmgConfig) {
  const { bonding, scramblerSeed } = config;
  const { txTimeTc, psdu, dataBlocks } = timingOf(config);
  const lHeader = encode(DMG_HEADER, {
    scramblerSeed,
    ...spoofedFields(txTimeTc),
    packetType: 1,
    aggregation: Number(config.layout === 'adopted'),
    edmgHeaderA: 1,
  });
  const headerA = encode(HEADER_A, {
    ...soundingFields(config),
    ...psdu,
    primaryChannelMinus1: config.channel - 1,
    multiStaticSensing: 1,
    multiStaticNsta: config.stations % 8,
  });

  const blockBits = BLOCK_SYMBOLS * bonding;
  const dataBits = dataBlocks * blockBits;
  const scrambled = scramble(bitsOf(lHeader.bits + headerA.bits + '0'.repeat(dataBits)));
  const word = (n: number) => bpsk(codeHeaderWord(scrambled.subarray(n * WORD_BITS, (n + 1) * WORD_BITS)));
  const data = codeData(scrambled.subarray(3 * WORD_BITS), Math.floor(dataBits / CODEWORD_BITS), dataBits);
  const blocks = {
    'L-Header': legacyHeaderBlocks(lHeader.bits),
    'EDMG-Header-A': [word(1), word(2)],
    Data: indices(dataBlocks).map((n) => bpsk(data.subarray(n * blockBits, (n + 1) * blockBits))),
  };
  return { lHeader, headerA, blocks };
}

export type CodedBlocks = ReturnType<typeof codedFields>['blocks'];
