import {
  flag,
  reserved,
  type Field,
  type Format,
  type Repeat,
  type Scope,
  type Values,
} from '../../bits/format';
import { error, info, warning, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import { DRAFT } from '../sources';
import { CONTROL_LAYOUT, controlRules, SENSING_MODES } from './sensing-control';
import { ASSUMED, expiryMs } from './sources';

export const SBP_STATUS = ['SUCCESS', 'REJECT', 'REJECTED_WITH_SUGGESTED_CHANGES'];

const [REQUEST, RESPONSE] = [DRAFT.at('Table 9'), DRAFT.at('Table 10')];

const asHex = (value: number) => `0x${value.toString(16).padStart(4, '0')}`;

const addressSize: Field = {
  name: 'addressSize',
  label: 'Address Size',
  short: 'AS',
  bits: 1,
  codes: ['Short', 'Extended'],
};
const address = (name: string, label: string): Field => ({
  name,
  label,
  short: 'Address',
  bits: (s) => (s.addressSize ? 64 : 16),
  meaning: asHex,
});
const sessionId: Field = {
  name: 'sensingSessionId',
  label: 'Sensing Session ID',
  short: 'Session',
  bits: 16,
  meaning: asHex,
};

const responderCount = (name: string, label: string, short: string): Field => ({
  name,
  label,
  short,
  bits: 4,
  meaning: (n) => count(n, 'responder'),
});
const numberOfResponders = responderCount(
  'numberOfSensingResponders',
  'Number of Sensing Responders',
  'Responders',
);

const responderList = (countField: string): Repeat => ({
  repeat: 'sensingResponderAddressList',
  label: 'Responder',
  times: (s) => s[countField],
  each: [{ ...address('address', 'Sensing Responder Address'), source: ASSUMED.responderList }],
});

export const addressesIn = (values: Values) =>
  ((values.sensingResponderAddressList ?? []) as Values[]).map((entry) => entry.address);

function listRules(values: Values, countField: string, source: typeof REQUEST): Finding[] {
  if (!values.sensingResponderAddressList) return [];
  const addresses = addressesIn(values);
  if (!addresses.length)
    return [error(countField, 'The responder list is marked as present, but its count is 0.', source)];
  const repeated = addresses.findIndex((entry, i) => addresses.indexOf(entry) < i);
  return repeated < 0
    ? []
    : [
        error(
          `sensingResponderAddressList.${repeated}.address`,
          'The list names this responder twice.',
          source,
        ),
      ];
}

/** Whether the number of responders suits the sensing mode of Table 3. */
function modeRules(s: Scope, source: typeof REQUEST): Finding[] {
  const { sensingMode: mode, numberOfSensingResponders: responders } = s;
  const [least, most] = [
    [0, 0],
    [1, 1],
  ][mode] ?? [1, Infinity];
  if (mode === undefined || (responders >= least && responders <= most)) return [];
  const takes = ['no responder', 'one responder'][mode] ?? 'at least one responder';
  const message = `${SENSING_MODES[mode]} sensing takes ${takes}, but the count is ${responders}.`;
  return [warning('numberOfSensingResponders', message, source)];
}

function requestRules(s: Scope, values: Values): Finding[] {
  const findings = [
    ...controlRules(s, values),
    ...listRules(values, 'numberOfPreferredSensingResponders', REQUEST),
  ];
  const onlyPreferred = s.preferredSensingResponderList && s.mandatoryPreferredSensingResponders;
  const reservedFields = [
    ...(s.preferredSensingResponderList
      ? []
      : ['numberOfPreferredSensingResponders', 'mandatoryPreferredSensingResponders']),
    ...(onlyPreferred ? ['numberOfSensingResponders', 'mandatoryNumberOfSensingResponders'] : []),
  ];
  const when = onlyPreferred ? 'the preferred responders are mandatory' : 'there is no preferred list';
  for (const name of reservedFields.filter((field) => s[field])) {
    findings.push(
      info(name, `This field is reserved when ${when}, so its value of ${s[name]} is ignored.`, REQUEST),
    );
  }
  if (!onlyPreferred) findings.push(...modeRules(s, REQUEST));
  const own = addressesIn(values).indexOf(values.sensingInitiatorAddress);
  if (own >= 0) {
    const message = 'The list names the initiator as its own responder.';
    findings.push(error(`sensingResponderAddressList.${own}.address`, message, REQUEST));
  }
  if (!onlyPreferred && s.sensingResponder && !s.numberOfSensingResponders) {
    findings.push(
      error(
        'numberOfSensingResponders',
        'The requesting device joins as a responder, so the count cannot be 0.',
        REQUEST,
      ),
    );
  }
  return findings;
}

export const SBP_REQUEST: Format = {
  id: 'sbp-request',
  title: 'UWB SBP Request IE',
  example: {
    sbpProcedureExpiryExponent: 1,
    numberOfSensingResponders: 3,
    preferredSensingResponderList: 1,
    numberOfPreferredSensingResponders: 2,
    commonSensingControlPresent: 1,
    sensingMode: 3,
    responderRole: 1,
    sensingResponderAddressList: [{ address: 0x0101 }, { address: 0x0102 }],
  },
  variants: [
    {
      title: 'SBP Request IE',
      source: REQUEST,
      layout: [
        addressSize,
        {
          name: 'sbpProcedureExpiryExponent',
          label: 'SBP Procedure Expiry Exponent',
          short: 'Exp',
          bits: 2,
          meaning: (n) => `${expiryMs(n)} ms`,
          source: ASSUMED.expiry,
        },
        flag('sensingResponder', 'Sensing Responder', 'SR'),
        numberOfResponders,
        flag('mandatoryNumberOfSensingResponders', 'Mandatory Number of Sensing Responders', 'M'),
        flag('sensingInitiatorAddressPresence', 'Sensing Initiator Address Presence', 'IA'),
        flag('preferredSensingResponderList', 'Preferred Sensing Responder List', 'PL'),
        responderCount(
          'numberOfPreferredSensingResponders',
          'Number of Preferred Sensing Responders',
          'Preferred',
        ),
        flag('mandatoryPreferredSensingResponders', 'Mandatory Preferred Sensing Responders', 'M'),
        {
          when: (s) => s.sensingInitiatorAddressPresence === 1,
          then: [address('sensingInitiatorAddress', 'Sensing Initiator Address')],
        },
        ...CONTROL_LAYOUT,
        {
          when: (s) => s.preferredSensingResponderList === 1,
          then: [responderList('numberOfPreferredSensingResponders')],
        },
      ],
      derive: (s) => ({ expiryMs: expiryMs(s.sbpProcedureExpiryExponent) }),
      rules: requestRules,
    },
  ],
};

export const SBP_RESPONSE: Format = {
  id: 'sbp-response',
  title: 'UWB SBP Response IE',
  example: {
    numberOfSensingResponders: 1,
    sensingResponderList: 1,
    sensingSessionId: 7,
    sensingResponderAddressList: [{ address: 0x0101 }],
  },
  variants: [
    {
      title: 'SBP Response IE',
      source: RESPONSE,
      layout: [
        addressSize,
        {
          name: 'sbpStatusCode',
          label: 'SBP Status Code',
          short: 'Status',
          bits: 2,
          codes: SBP_STATUS,
          source: DRAFT.at('Table 11'),
        },
        numberOfResponders,
        flag('sensingRequestingDeviceAddressPresence', 'Sensing Requesting Device Address Presence', 'RA'),
        flag('sensingResponderList', 'Sensing Responder List', 'RL'),
        reserved('responseReserved', 7),
        sessionId,
        {
          when: (s) => s.sensingRequestingDeviceAddressPresence === 1,
          then: [address('sensingRequestingDeviceAddress', 'Sensing Requesting Device Address')],
        },
        ...CONTROL_LAYOUT,
        { when: (s) => s.sensingResponderList === 1, then: [responderList('numberOfSensingResponders')] },
      ],
      rules: (s, values) => [
        ...controlRules(s, values),
        ...listRules(values, 'numberOfSensingResponders', RESPONSE),
        ...(s.sbpStatusCode === 0 ? modeRules(s, RESPONSE) : []),
      ],
    },
  ],
};

export const SBP_TERMINATION: Format = {
  id: 'sbp-termination',
  title: 'UWB SBP Termination IE',
  example: { destinationAddressPresence: 1, destinationAddress: 1, sensingSessionId: 7 },
  variants: [
    {
      title: 'SBP Termination IE',
      source: DRAFT.at('Table 12'),
      layout: [
        addressSize,
        flag('destinationAddressPresence', 'Destination Address Presence', 'DA'),
        reserved('reserved', 6),
        {
          when: (s) => s.destinationAddressPresence === 1,
          then: [address('destinationAddress', 'Destination Address')],
        },
        sessionId,
      ],
    },
  ],
};

export const UWB_CAPABILITY: Format = {
  id: 'uwb-capability',
  title: 'HRP UWB Capability Information',
  rows: { bits: 16, names: [] },
  example: { highThroughput: 1, sbp: 1 },
  variants: [
    {
      title: 'HRP UWB Capability Information field',
      source: DRAFT.at('Table 13'),
      layout: [
        flag('ldpc', 'LDPC', 'L'),
        flag('highThroughput', 'High Throughput', 'HT'),
        {
          name: 'supportedAifs',
          label: 'Supported AIFS',
          short: 'AIFS',
          bits: 2,
          meaning: (code) => `Code ${code}`,
        },
        { ...flag('sbp', 'SBP'), source: ASSUMED.capability },
        {
          name: 'unassigned',
          label: 'Not yet assigned',
          bits: 11,
          role: 'opaque',
          source: ASSUMED.capability,
        },
      ],
    },
  ],
};
