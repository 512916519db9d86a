import { BitWriter, octetsOf, type Bits } from '../../../../bits/bits';
import { encode } from '../../../../bits/encode';
import { frameCheck } from '../../../../coding/crc';
import { indices } from '../../../../core/collections';
import { joined, partOf, type ComplexBuffer } from '../../../../dsp/complex';
import { randomBits, type Random } from '../../../../dsp/random';
import { BANDWIDTHS } from '../../../spec/band';
import { durationOf } from '../../../spec/fields';
import { randomSeed } from '../../../spec/ofdm/scrambler';
import { CHAIN_SHIFTS_NS } from '../../../spec/ofdm/shifts';
import { FIRST_U_SIG_SYMBOL, U_SIG_MAPPINGS } from '../../../spec/sig/mappings';
import { sent, sentLSig } from '../../../spec/sig/sent';
import { DATA_FFT_NS, dataSymbolNs } from '../../../spec/timing';
import { U_SIG } from '../../../spec/u-sig/formats';
import { legacyTraining, ltfSymbols, sigSymbols, stfSymbol, type Carrier } from '../../../tx/preamble';
import { ofdmSymbol, realOn } from '../../../tx/writer';
import { FCS_OCTETS, GI_LTF } from './allocation';
import type { Assignment, Orders } from './assignment';

const BSS_COLOR = 1;

function randomPsdu(octets: number, random: Random): Bits {
  const body = randomBits(8 * Math.max(0, octets - FCS_OCTETS), random);
  return new BitWriter()
    .append(body, 1)
    .append(frameCheck(body), 1)
    .bits.subarray(0, 8 * octets);
}

function legacyFields({ common, bandwidth, ppduNs }: Orders, carrier: Carrier): ComplexBuffer[] {
  const uSig = encode(U_SIG, {
    phyVersion: common.phyVersion,
    bandwidth: BANDWIDTHS.indexOf(bandwidth) + Number(common.ulBwExtension === 3),
    ulDl: 1,
    bssColor: BSS_COLOR,
    disregard1: common.usig1Disregard,
    ppduType: 0,
    validate: common.usig2Validate,
    spatialReuse1: common.spatialReuse1,
    spatialReuse2: common.spatialReuse2,
    disregard2: common.usig2Disregard,
  });
  const words = [
    sentLSig(ppduNs, carrier.channels),
    sent('U-SIG', uSig, FIRST_U_SIG_SYMBOL, U_SIG_MAPPINGS, carrier.channels),
  ];
  return [...legacyTraining(carrier), ...words.flatMap((word) => sigSymbols(carrier, [word]))];
}

/** One station's TB PPDU on each of its antennas. Each has a power of 1. */
export function buildTbPpdu(orders: Orders, own: Assignment, rateMhz: number, random: Random) {
  const { bandwidth, ltfCount } = orders;
  const { tones, pilots, dataTones, channels, codec, localShiftsNs } = own;
  const psdu = randomPsdu(codec.psduOctets, random);
  const symbols = codec.modulate(codec.frame(octetsOf(psdu), randomSeed(random)));
  const shape = {
    fftNs: DATA_FFT_NS,
    giNs: GI_LTF.giNs,
    durationNs: dataSymbolNs(GI_LTF),
    amplitude: 1 / Math.sqrt(tones.length),
  };
  const chains = indices(own.user.streams).map((chain) => {
    const shiftNs = localShiftsNs[chain];
    const carrier = { bandwidth, channels, rateMhz, shiftNs: CHAIN_SHIFTS_NS[own.user.streams][chain] };
    const data = symbols.map((streams, n) =>
      ofdmSymbol(
        [
          { tones: dataTones, values: streams[chain], shiftNs },
          { ...realOn(pilots, own.pilotsAt(n)), shiftNs },
        ],
        shape,
        rateMhz,
      ),
    );
    const fields = joined([
      ...legacyFields(orders, carrier),
      stfSymbol(
        carrier,
        [{ tones: own.stfTones, pilots: [], stream: 0, shiftNs: own.stfShiftsNs[chain] }],
        true,
      ),
      ...ltfSymbols(
        { giLtf: GI_LTF, count: ltfCount, sequence: own.ltf },
        [{ tones, pilots, stream: own.firstStream + chain, shiftNs }],
        rateMhz,
      ),
      ...data,
    ]);
    // The extension may hold anything of the data's power.
    const extension = Math.round((durationOf(orders.fields) * rateMhz) / 1000) - fields.re.length;
    return joined([fields, partOf(data.at(-1) ?? fields, 0, extension)]);
  });
  return { psdu, chains };
}
