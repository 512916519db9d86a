import type { Values } from '../../bits/format';
import { sameJson } from '../../core/collections';
import { supportOf } from '../../core/param';
import { fitBitmap, nearestPredefined } from '../cir/bitmap';
import { parameterValues } from '../cir/report';
import { BITMAP_LENGTHS, GAP_STEP_TAPS, SUB_WINDOWS } from '../params';
import { packetParams } from '../profile/packet';
import { profileOf, profileParams, type Profile } from '../profile/profile';
import { stitchingParams } from '../profile/stitching';
import { fixedBitmap, predefinedOf } from '../profile/window';
import { stitchingValues } from '../stitching/format';
import type { Capabilities } from './capabilities';
import { isProxy, rolesOf, type SessionConfig } from './lab';
import { SHORT_SETTINGS, type Params } from './messages';

/** What the initiator and one responder agree on. */
export interface Terms extends Profile {
  reportBand: SessionConfig['reportBand'];
  /** The responder's. With `bothRoles` it is the one that it takes first. */
  role: 'transmitter' | 'receiver';
  bothRoles: boolean;
}

export const transmits = ({ role, bothRoles }: Terms) => bothRoles || role === 'transmitter';
export const receives = ({ role, bothRoles }: Terms) => bothRoles || role === 'receiver';

/** What the initiator would like. */
export const termsOf = (config: SessionConfig): Terms => ({
  ...profileOf(config),
  reportBand: config.reportBand,
  role: config.scenario.endsWith('rx') ? 'transmitter' : 'receiver',
  bothRoles: rolesOf(config) === 'all',
});

/** What a responder goes by where a request is silent. All know the data rate, or they could not talk. */
export const defaultTerms = ({ rateMbps }: SessionConfig): Terms => ({
  ...profileOf({ rateMbps }),
  reportBand: 'in',
  role: 'receiver',
  bothRoles: false,
});

const pick = (terms: Terms, keys: readonly string[]): Partial<Terms> =>
  Object.fromEntries(keys.map((key) => [key, terms[key as keyof Terms]]));

/** All responders share the packets and the slots, so they must agree on these. */
export const sharedPart = (terms: Terms) =>
  pick(terms, [
    ...Object.keys(packetParams),
    'stitching',
    ...(terms.stitching ? Object.keys(stitchingParams) : ['transmissions']),
  ]);

/** The Sensing Control field that asks for these terms. */
export function sensingControl(config: SessionConfig, terms: Terms): Values {
  const process = (isAsked: boolean) => Number(isAsked && terms.resultFormat === 'processed');
  return {
    commonSensingControlPresent: 1,
    cirReportParametersPresent: 1,
    frequencyStitchingParametersPresent: Number(terms.stitching),
    sensingMode: isProxy(config) ? 3 : config.scenario.startsWith('bi') ? 1 : 2,
    responderRole: Number(terms.role === 'receiver'),
    sensingPacketFormat: terms.format,
    ...parameterValues(terms, fixedBitmap(terms)),
    processRange: process(terms.processRange),
    processVelocity: process(terms.processVelocity),
    processAoa: process(terms.processAoa),
    ...(terms.stitching && stitchingValues(terms)),
  };
}

/** Each is a parameter of its own, so it is named only if it is not the default. */
const LONG_SETTINGS = ['externalTap', 'responderTaps', 'reportedTargets', 'extendedGapSymbols'] as const;

/** The terms that the Sensing Control field has no bits for. */
export const namedTerms = (terms: Terms): Params => ({
  reports: terms.reportBand === 'in' ? 'in band' : 'out of band',
  ...pick(terms, [
    ...SHORT_SETTINGS,
    ...LONG_SETTINGS.filter((key) => terms[key] !== profileParams[key].default),
  ]),
});

export function windowIn(values: Values): Partial<Terms> {
  const bitmapMode = values.bitmapMode as Terms['bitmapMode'];
  const byMode = [
    { subWindow: SUB_WINDOWS[Number(values.subWindow)], gapTaps: GAP_STEP_TAPS * Number(values.gap) },
    { bitmap: values.bitmap as string },
    {},
  ];
  const bitmapLength = BITMAP_LENGTHS[Number(values.bitmapLength)];
  return { bitmapLength, bitmapMode, offset: Number(values.bitmapOffset), ...byMode[bitmapMode] };
}

export function resultIn(values: Values): Partial<Terms> {
  const flags = [values.processRange, values.processVelocity, values.processAoa].map(Boolean);
  const [processRange, processVelocity, processAoa] = flags;
  return flags.includes(true)
    ? { resultFormat: 'processed', processRange, processVelocity, processAoa }
    : { resultFormat: 'window' };
}

export const stitchingIn = (values: Values): Partial<Terms> =>
  values.frequencyStitchingParametersPresent
    ? {
        stitching: true,
        direction: values.direction ? 'up' : 'down',
        baseChannel: Number(values.baseChannel),
        grid: Number(values.grid),
        transmissions: Number(values.transmissionsMinus1) + 1,
        feedback: Number(values.feedback),
      }
    : { stitching: false, transmissions: 1 };

/** The terms in a decoded Sensing Control field and the named parameters beside it. The rest stay as `known`. */
export function termsIn(known: Terms, values: Values, { reports, ...params }: Params = {}): Terms {
  const named = [...SHORT_SETTINGS, ...LONG_SETTINGS].filter((key) => key in params);
  return {
    ...known,
    ...Object.fromEntries(named.map((key) => [key, params[key]])),
    ...(reports !== undefined && { reportBand: reports === 'in band' ? 'in' : 'out' }),
    role: values.responderRole ? 'receiver' : 'transmitter',
    format: values.sensingPacketFormat as Terms['format'],
    ...windowIn(values),
    ...resultIn(values),
    ...stitchingIn(values),
  };
}

function mandatoryPacket(terms: Terms): Partial<Terms> {
  const keys = ['format', 'codeIndex', 'psr', 'sfd', 'ssr', 'segments'] as const;
  const optional = keys.filter((key) => supportOf(packetParams[key], terms[key]) === 'optional');
  return {
    ...Object.fromEntries(optional.map((key) => [key, packetParams[key].default])),
    // A packet that changes its carrier has several segments.
    ...(terms.stitching && { hopping: 'between' }),
  };
}

function windowWithin(terms: Terms, { longestBitmap, optionalWindows }: Capabilities): Partial<Terms> {
  const bitmapLength = terms.bitmapLength < longestBitmap ? terms.bitmapLength : longestBitmap;
  const shorter = {
    bitmapLength,
    ...nearestPredefined({ ...terms, bitmapLength }),
    bitmap: terms.bitmap && fitBitmap(terms.bitmap, bitmapLength),
  };
  const allOnes = { bitmapMode: 0, ...predefinedOf({ bitmapLength, gapTaps: 0 }) } as const;
  return {
    ...(bitmapLength < terms.bitmapLength && shorter),
    ...(!optionalWindows && { reference: 'earliest', ...(terms.bitmapMode !== 0 && allOnes) }),
  };
}

/** The closest terms that a responder can meet. They are the same ones if it can meet those. */
export function preferredTerms(asked: Terms, can: Capabilities): Terms {
  const terms: Terms = {
    ...asked,
    ...(!can.optionalPackets && mandatoryPacket(asked)),
    ...windowWithin(asked, can),
    ...(!can.stitches && { stitching: false, transmissions: 1 }),
    bothRoles: asked.bothRoles && can.bothRoles,
  };
  if (!receives(terms)) return terms;
  return {
    ...terms,
    ...(!can.processes && { resultFormat: 'window' }),
    ...(!can.outOfBand && { reportBand: 'in' }),
  };
}

const PARTS = {
  packet: Object.keys(packetParams),
  window: ['reference', 'bitmapLength', 'bitmapMode'],
  'result format': ['resultFormat'],
  'use of carriers': ['stitching', 'hopping'],
  'report mode': ['reportBand'],
  role: ['bothRoles'],
};

/** The names of the parts in which a preference differs from what was asked. */
export const differingParts = (asked: Terms, preferred: Terms) =>
  Object.entries(PARTS).flatMap(([name, keys]) =>
    sameJson(pick(asked, keys), pick(preferred, keys)) ? [] : name,
  );

export const canMeet = (terms: Terms, can: Capabilities) => sameJson(preferredTerms(terms, can), terms);
