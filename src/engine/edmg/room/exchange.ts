import { bitsOf } from '../../bits/bits';
import { decode } from '../../bits/decode';
import { encode } from '../../bits/encode';
import type { Scope } from '../../bits/format';
import { indices, mod } from '../../core/collections';
import { dmgDurationTc } from '../dmg-header';
import type { Setup } from '../receiver/sync';
import { MULTISTATIC_REQUEST } from '../request';
import type { SyncReading } from '../sync';
import { isBondable, soundingFields, soundingOf, type Sounding } from '../trn-fields';
import { TC_NS } from '../units';

const SIFS_NS = 3000;
const MAC_OCTETS = 28;

export function requestFor(sounding: Sounding, station: number, burst: number, instance: number) {
  const fields = soundingFields(sounding);
  return encode(MULTISTATIC_REQUEST, {
    ...fields,
    trnSequenceLength: fields.trnSequenceLength & 1,
    measurementSetupId: 1,
    measurementBurstId: mod(burst, 256),
    sensingInstanceNumber: instance,
    staMultiStaticId: station % 8,
    numStas: sounding.stations % 8,
    numPpdus: 1,
  });
}

/** A responder configures itself from the bits of its request. */
export function setupFrom(bits: string, { matrix, layout, nistCompatible }: SyncReading): Setup | undefined {
  const values = decode(MULTISTATIC_REQUEST, bitsOf(bits)).values as Scope;
  if (!isBondable(values.bw)) return undefined;
  return { ...soundingOf(values, values.stations), station: values.station, matrix, layout, nistCompatible };
}

export interface Message {
  name: 'Request' | 'Response' | 'Sensing PPDU' | 'Poll' | 'Report';
  /** 0 is the initiator. */
  from: number;
  to: number[];
  /** Of the frame's body. */
  octets: number;
  startNs: number;
  durationNs: number;
}

/** The last instance of a burst, whose reports have so many octets each. */
export function messagesOf(reportOctets: number[], ppduNs: number): Message[] {
  const stations = indices(reportOctets.length).map((n) => n + 1);
  const frame = (name: Message['name'], from: number, to: number, octets: number) => ({
    name,
    from,
    to: [to],
    octets,
    durationNs: Number(dmgDurationTc({ mcs: 1, length: MAC_OCTETS + octets })) * TC_NS,
  });
  const untimed = [
    ...stations.flatMap((n) => [frame('Request', 0, n, 10), frame('Response', n, 0, 0)]),
    { name: 'Sensing PPDU' as const, from: 0, to: stations, octets: 0, durationNs: ppduNs },
    ...stations.flatMap((n) => [frame('Poll', 0, n, 0), frame('Report', n, 0, reportOctets[n - 1])]),
  ];
  let nextNs = 0;
  return untimed.map((message) => {
    const startNs = nextNs;
    nextNs += message.durationNs + SIFS_NS;
    return { ...message, startNs };
  });
}
