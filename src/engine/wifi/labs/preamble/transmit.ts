import { sum } from '../../../core/collections';
import type { Waveform } from '../../../files/iq/sigmf-write';
import type { Plan } from '../../ppdu/plan';
import { isCoBf } from '../../ppdu/vector';
import { CHAIN_SHIFTS_NS, STREAM_SHIFTS_NS } from '../../spec/ofdm/shifts';
import { ltfSequence } from '../../spec/ofdm/training';
import {
  legacyTraining,
  ltfSymbols,
  sigSymbols,
  stfSymbol,
  type Carrier,
  type StreamTones,
} from '../../tx/preamble';
import { waveformOf } from '../waveform';
import type { PreambleConfig } from './params';

/** In Co-BF each AP counts its own chains (Motion #215). */
function chainShiftNs(config: PreambleConfig, plan: Plan, chain: number): number {
  const owners = plan.users
    .flatMap(({ user }) => new Array<number>(user.streams).fill(user.bss))
    .slice(0, plan.chains);
  if (!isCoBf(config)) return CHAIN_SHIFTS_NS[plan.chains][chain];
  const isOwn = (bss: number) => bss === owners[chain];
  return CHAIN_SHIFTS_NS[owners.filter(isOwn).length][owners.slice(0, chain).filter(isOwn).length];
}

/** From L-STF to the last LTF symbol. */
export function transmitPreamble(config: PreambleConfig, plan: Plan): Waveform {
  const { phy, ppdu, bandwidth } = config;
  const chain = Math.min(config.chain, plan.chains) - 1;
  const rateMhz = bandwidth * config.oversampling;
  const carrier: Carrier = {
    bandwidth,
    channels: plan.channels,
    rateMhz,
    shiftNs: chainShiftNs(config, plan, chain),
  };
  const streams = plan.users
    .filter(
      ({ position, sharers }) =>
        sharers[0].position === position && sum(sharers.map(({ user }) => user.streams)) > chain,
    )
    .map(({ ru }): StreamTones => ({ ...ru, stream: chain, shiftNs: STREAM_SHIFTS_NS[chain] }));
  const ltf = { giLtf: plan.giLtf, count: plan.ltfCount, sequence: ltfSequence(bandwidth, plan.giLtf.size) };
  const symbols = [
    ...legacyTraining(carrier),
    ...[[plan.lSig], plan.uSigs, plan.sigs].flatMap((contents) => sigSymbols(carrier, contents)),
    ...(ppdu === 'er'
      ? []
      : [stfSymbol(carrier, streams, ppdu === 'tb'), ...ltfSymbols(ltf, streams, rateMhz)]),
  ];
  const description = `Preamble of an ${phy} ${ppdu.toUpperCase()} PPDU, ${bandwidth} MHz, transmit chain ${chain + 1}`;
  return waveformOf(symbols, rateMhz, plan.fields, description.replace('an UHR', 'a UHR'));
}
