import { steps } from '../../core/collections';
import { choice, type ConfigOf } from '../../core/param';
import { RATES_MBPS } from '../packet/rates';
import { ASSUMED, PACKET_FORMATS, PAYLOAD_FIELD, SENS_FIELD, SYNC_FIELD } from '../sources';

const LENGTH_91_CODES = steps(25, 1, 32);

/** The sensing packet of a profile. */
export const packetParams = {
  format: choice({
    label: 'Packet format',
    help: 'SENS0 only senses. SENS1 puts the SENS field before the PHR and payload, and SENS2 after them.',
    source: PACKET_FORMATS,
    options: [0, 1, 2].map((value) => ({ value, label: `SENS${value}` })),
    mandatory: [0],
    default: 0,
  }),
  codeIndex: choice({
    label: 'Preamble code',
    help: 'The ternary code of every SYNC, SFD and SENS symbol. Codes 25 to 32 have 91 elements; codes 9 to 24 have 127 and are for SENS0 only.',
    source: SYNC_FIELD,
    options: [...LENGTH_91_CODES, ...steps(9, 1, 24)].map((value) => ({
      value,
      label: `${value}, length ${LENGTH_91_CODES.includes(value) ? 91 : 127}`,
    })),
    mandatory: LENGTH_91_CODES,
    default: 25,
  }),
  psr: choice({
    label: 'PSR',
    help: 'Preamble symbol repetitions: the symbols in the SYNC field.',
    unit: 'symbols',
    source: SYNC_FIELD,
    options: [16, 32, 64, 128, 256],
    mandatory: [32, 64],
    default: 64,
  }),
  sfd: choice({
    label: 'SFD',
    help: 'The start-of-frame delimiter. Numbers 0 to 4 have 8, 4, 8, 16 and 32 symbols.',
    source: ASSUMED.sfdSupport,
    options: [0, 1, 2, 3, 4],
    mandatory: [1, 2, 3],
    default: 2,
  }),
  ssr: choice({
    label: 'SSR',
    help: 'Sensing symbol repetitions: the symbols in one SENS segment. Doubling it gains 3 dB.',
    unit: 'symbols',
    source: SENS_FIELD,
    options: [16, 32, 64, 128, 256, 512],
    mandatory: [32, 64, 128],
    default: 64,
  }),
  segments: choice({
    label: 'SENS segments',
    help: 'Each segment gives one CIR per antenna.',
    source: SENS_FIELD,
    options: [1, 2, 3, 4],
    mandatory: [1],
    default: 1,
  }),
  rateMbps: choice({
    label: 'Data rate',
    help: 'Of the PHR and the payload, both under the K=7 convolutional code.',
    unit: 'Mb/s',
    source: PAYLOAD_FIELD,
    options: RATES_MBPS,
    mandatory: [1.95, 7.8, 31.2, 62.4],
    default: 7.8,
  }),
};

export type PacketProfile = ConfigOf<typeof packetParams>;
