import { indices } from '../../../core/collections';
import { error, info, type Finding } from '../../../core/finding';
import { citation } from '../../../core/source';
import { unusedFindings } from '../../../core/unused';
import { numbered } from '../../../core/words';
import { dataLengthFor } from '../../ppdu/duration';
import type { Plan } from '../../ppdu/plan';
import { brokenRules } from '../../ppdu/rules';
import type { TxVector } from '../../ppdu/vector';
import { BASE, BE_BASE, motion, REGULAR_PLAN } from '../../spec/sources';
import { MAX_PAYLOAD_OCTETS, params, unusedKeys, unusedOfCurve, type LinkConfig } from './lab';
import { DRU_GI_NS, type Scheme } from './scheme';
import { ASSUMED } from './sources';

/** The curve's key for each key of its vector that it sets. */
const CURVE_KEYS: Partial<Record<string, string>> = {
  'users.0.mcs': 'mcs',
  'users.0.streams': 'streams',
  'users.0.ueqmPattern': 'ueqmPattern',
  'users.0.coding': 'coding',
  'users.0.size': 'size',
  interferenceMitigation: 'imPilots',
};

/** Undefined for a note on something that a curve does not choose. */
function inCurveTerms({ fix, ...finding }: Finding, position: number): Finding | undefined {
  const curve = `curves.${position}`;
  const isOfCurve = finding.path.startsWith('users') || finding.path in CURVE_KEYS;
  if (!isOfCurve && finding.severity === 'info') return undefined;
  const changes = Object.entries(fix?.patch ?? {}).flatMap(([path, value]) => {
    const key = CURVE_KEYS[path];
    return key ? [[`${curve}.${key}`, key === 'size' ? Number(value) : value]] : [];
  });
  const words = finding.message
    .replace(/^User 1: /, '')
    .replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase());
  return {
    ...finding,
    // With one user, all that is said of the users together is how long they make the PPDU.
    path: finding.path === 'users' ? 'payloadOctets' : curve,
    message: `Curve ${position + 1}: ${words}`,
    ...(fix && changes.length > 0 && { fix: { label: fix.label, patch: Object.fromEntries(changes) } }),
  };
}

export function curveFindings(config: LinkConfig, position: number, vector: TxVector, plan: Plan): Finding[] {
  const { kind, size } = config.curves[position];
  const [path, name] = [`curves.${position}`, `Curve ${position + 1}`];
  const findings = brokenRules(vector, plan).flatMap((finding) => inCurveTerms(finding, position) ?? []);
  // The only user of a PPDU is refused for want of tones, whatever the RU Allocation could say.
  if (kind === 'rru' && !plan.users.length) {
    const message = `${name}: ${config.bandwidth} MHz has no ${size}-tone RRU.`;
    return [error(path, message, REGULAR_PLAN, { label: 'Use 242 tones', patch: { [`${path}.size`]: 242 } })];
  }
  const [{ streams }] = vector.users;
  if (streams > config.antennas)
    findings.push(
      error(path, `${name}: ${streams} streams take ${streams} antennas.`, ASSUMED.beamforming, {
        label: `Use ${streams} antennas`,
        patch: { antennas: streams },
      }),
    );
  return findings;
}

/** These limit what a SIG field can announce: the length, and 2xLDPC. The Data field can still be made and measured. */
const OF_SIGNALLING = [BASE.at('L-SIG'), motion(55), motion(95)].map((source) => citation(source).source);

export const stopsCurve = ({ severity, source }: Finding) =>
  severity === 'error' && !OF_SIGNALLING.includes(source);

/** How far from the payload a fairer one is looked for. */
const SEARCHED_OCTETS = 1000;

function nearestWithoutExtra(octets: number, schemes: Scheme[]): number | undefined {
  const hasExtra = (payloadOctets: number) =>
    schemes.some(
      ({ plan }) => dataLengthFor(plan.vector, [{ ...plan.users[0].load, payloadOctets }])?.hasExtraSegment,
    );
  return indices(SEARCHED_OCTETS)
    .flatMap((step) => [octets + step, octets - step])
    .find((other) => other >= 1 && other <= MAX_PAYLOAD_OCTETS && !hasExtra(other));
}

function* skew({ payloadOctets }: LinkConfig, schemes: (Scheme | undefined)[]): Generator<Finding> {
  const sent = schemes.filter((scheme) => scheme !== undefined);
  const favoured = sent.filter(({ ldpcExtra }) => ldpcExtra);
  if (!favoured.length || favoured.length === sent.length) return;
  const names = numbered(
    'curve',
    favoured.map((scheme) => schemes.indexOf(scheme) + 1),
  );
  const { codeRate, nominalCodeRate } = favoured.reduce((most, one) =>
    one.codeRate / one.nominalCodeRate < most.codeRate / most.nominalCodeRate ? one : most,
  );
  const fairer = nearestWithoutExtra(payloadOctets, sent);
  yield info(
    'payloadOctets',
    `At this length the extra LDPC segment goes to ${names} only, which skews the comparison: it lowers a code rate from ${nominalCodeRate.toFixed(3)} to ${codeRate.toFixed(3)}.`,
    BE_BASE.at('Data field padding'),
    fairer ? { label: `Use ${fairer} octets`, patch: { payloadOctets: fairer } } : undefined,
  );
}

/** About the config as a whole. `schemes` are by curve. */
export function* configFindings(config: LinkConfig, schemes: (Scheme | undefined)[]): Generator<Finding> {
  const has = (kind: string) => config.curves.some((curve) => curve.kind === kind);
  yield* unusedFindings(params, config, {
    keys: unusedKeys(config),
    lists: { curves: unusedOfCurve },
    misleading: ['streams', 'ueqmPattern', 'imPilots'],
    source: ASSUMED.ppdus,
  });
  if (has('dru') && config.giNs !== DRU_GI_NS)
    yield info(
      'giNs',
      `A DRU is sent in a TB PPDU with the 4x LTF, so its guard interval is ${DRU_GI_NS} ns and not ${config.giNs}.`,
      motion(69),
      { label: 'Use it for all curves', patch: { giNs: DRU_GI_NS } },
    );
  if (has('elr'))
    yield info(
      'curves',
      'The ELR curve is of its data alone, always in 20 MHz with a guard interval of 1600 ns. The ELR lab also has to find the preamble.',
      ASSUMED.model,
    );
  yield* skew(config, schemes);
}
