import { encode } from '../../../bits/encode';
import type { Format, Values } from '../../../bits/format';
import { joinBytes, pack } from '../../../files/bytes';
import { ehtCapabilities } from '../../spec/elements/eht-capabilities';
import { EHT_OPERATION } from '../../spec/elements/eht-operation';
import { HE_OPERATION } from '../../spec/elements/he-operation';
import { FIXED_FIELDS, multiLink } from '../../spec/elements/multi-link';
import { CODE, EXTENDED, extension } from '../../spec/elements/names';
import { SMD_INFORMATION } from '../../spec/elements/smd-information';
import { uhrCapabilities } from '../../spec/elements/uhr-capabilities';
import { uhrOperation } from '../../spec/elements/uhr-operation';
import { bytesOfWord, plainFrame } from '../../spec/frames/build';

const built = (format: Format, values: Values = {}) =>
  bytesOfWord(encode(format, { ...format.example, ...values }));

function plain(code: number, ...parts: Uint8Array[]): Uint8Array {
  const body = joinBytes(code > EXTENDED ? [pack([1, code - extension(0)]), ...parts] : parts);
  return joinBytes([pack([1, Math.min(code, EXTENDED)], [1, body.length]), body]);
}

const ESS_AND_PRIVACY = 0x11;
const SUPPORTED_RATES = 1;
const TWO_STREAMS = 0xfffa;
const [EHT, MULTI_LINK, UHR] = [
  ehtCapabilities(-1, 0),
  multiLink(FIXED_FIELDS.unknown),
  uhrCapabilities('auto', 1),
];

const network = () => [
  plain(
    CODE.ssid,
    Uint8Array.from('Example', (letter) => letter.charCodeAt(0)),
  ),
  plain(SUPPORTED_RATES, Uint8Array.of(0x8c, 0x12, 0x98, 0x24, 0xb0, 0x48, 0x60, 0x6c)),
  // HE Capabilities of up to 160 MHz.
  plain(
    CODE.heCapabilities,
    pack(
      [6, 1],
      [1, 0x0c],
      [10, 0x20],
      [2, TWO_STREAMS],
      [2, TWO_STREAMS],
      [2, TWO_STREAMS],
      [2, TWO_STREAMS],
    ),
  ),
];

/** Of an AP MLD with this link on 6 GHz, and another on channel 36. */
export function exampleBeacon(ap: number, bssColor: number): Uint8Array {
  const otherLink = pack(
    [1, 0],
    [1, 16],
    [1, 128],
    [1, 36],
    [1, 255],
    [6, ap + 2 ** 32],
    [4, 0],
    [1, 0x42],
    [1, 127],
    [3, 0x100],
  );
  const body = [
    pack([8, 3900], [2, 100], [2, ESS_AND_PRIVACY]),
    ...network(),
    built(HE_OPERATION, { bssColor }),
    plain(CODE.reducedNeighborReport, otherLink),
    built(MULTI_LINK, { profiles: [] }),
    built(EHT),
    built(EHT_OPERATION),
    built(UHR, { dso: 1, coBf: 1, coSr: 1 }),
    built(uhrOperation('auto')),
    built(SMD_INFORMATION),
  ];
  return plainFrame('Beacon', { ra: 2 ** 48 - 1, ta: ap, address3: ap }, joinBytes(body));
}

/** Of a client that asks for both links, and has no 320 MHz on the other. */
export function exampleAssociation(ap: number, client: number): Uint8Array {
  const [id, , number, ...octets] = built(EHT, {
    has320In6Ghz: 0,
    beamformeeSs320: 0,
    mcsMaps: (EHT.example.mcsMaps as Values[]).slice(1),
  });
  const profile = {
    linkId: 1,
    completeProfile: 1,
    hasAddress: 1,
    address: client + 2 ** 32,
    capabilityInformation: ESS_AND_PRIVACY,
    contents: [{ id, extension: number, octets }],
  };
  const body = [
    pack([2, ESS_AND_PRIVACY], [2, 10]),
    ...network(),
    built(MULTI_LINK, {
      hasLinkId: 0,
      mldAddress: client + 2 ** 33,
      emlPaddingDelay: 2,
      emlTransitionDelay: 3,
      transitionTimeout: 0,
      simultaneousLinksMinus1: 0,
      profiles: [profile],
    }),
    built(EHT),
    built(UHR),
  ];
  return plainFrame(
    'Association Request',
    { duration: 48, ra: ap, ta: client, address3: ap },
    joinBytes(body),
  );
}
