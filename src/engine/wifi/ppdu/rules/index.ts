import { indices } from '../../../core/collections';
import { error, info, warning, type Finding } from '../../../core/finding';
import { count, numbered } from '../../../core/words';
import { channelCount, subblockCount } from '../../spec/band';
import { durationOf } from '../../spec/fields';
import { MAX_SIG_SYMBOLS } from '../../spec/sig/mappings';
import { BASE, BE, BE_BASE, ASSUMED as COMMON, motion } from '../../spec/sources';
import { ltfCountFor, MAX_PPDU_NS } from '../../spec/timing';
import { OFDMA_PATTERNS } from '../../spec/u-sig/puncturing';
import type { Plan } from '../plan';
import { filledRu, unpunctured } from '../seating';
import { ASSUMED } from '../sources';
import { hasRus, hasSig, type TxVector } from '../vector';
import { coordinationRules } from './coordination';
import { muMimoRules } from './mu-mimo';
import { userRules } from './users';

const PUNCTURING = BE.at('U-SIG, Punctured Channel Indication');
const NO_PUNCTURING = { label: 'Puncture nothing', patch: { punctured: [] } };

function* bandRules({ band, bandwidth }: TxVector): Generator<Finding> {
  const widest = { 2.4: 40, 5: 160, 6: 320 }[band];
  if (bandwidth <= widest) return;
  const fix = { label: 'Use 6 GHz', patch: { band: 6 } };
  yield error(
    'band',
    `The ${band} GHz band has channels of up to ${widest} MHz.`,
    BE_BASE.at('channelization'),
    fix,
  );
}

function* puncturingRules(vector: TxVector): Generator<Finding> {
  const { bandwidth, punctured, ppdu } = vector;
  const outside = punctured.filter((channel) => channel >= channelCount(bandwidth));
  if (outside.length) {
    const patch = { punctured: punctured.filter((channel) => !outside.includes(channel)) };
    yield error('punctured', `${bandwidth} MHz has no ${numbered('channel', outside)}.`, PUNCTURING, {
      label: 'Drop it',
      patch,
    });
  }
  if (outside.length === punctured.length) return;
  if (bandwidth < 80)
    yield error('punctured', 'A PPDU of 20 or 40 MHz cannot be punctured.', PUNCTURING, NO_PUNCTURING);
  else if (!unpunctured(vector).length)
    yield error('punctured', 'Every channel is punctured, so all are sent.', PUNCTURING, NO_PUNCTURING);
  else if (ppdu === 'ofdma') {
    for (const subblock of indices(subblockCount(bandwidth))) {
      const map = indices(4)
        .map((n) => Number(!punctured.includes(4 * subblock + n)))
        .join('');
      if (map === '0000' || OFDMA_PATTERNS.includes(map)) continue;
      yield warning(
        'punctured',
        `80 MHz subblock ${subblock} is punctured as ${map}, which is not an OFDMA pattern.`,
        COMMON.ofdmaPatterns,
        NO_PUNCTURING,
      );
    }
  } else if (ppdu !== 'er' && !hasRus(vector) && !filledRu(vector)) {
    const message = `U-SIG has no code for this puncturing of a non-OFDMA PPDU of ${bandwidth} MHz, so it is sent unpunctured.`;
    yield error('punctured', message, PUNCTURING, NO_PUNCTURING);
  }
}

function* formatRules(vector: TxVector, plan: Plan): Generator<Finding> {
  const { phy, ppdu, bandwidth } = vector;
  if (ppdu === 'ndp' && phy === 'UHR')
    yield error('phy', 'There is no UHR NDP: UHR sounds with the EHT NDP.', motion(180), {
      label: 'Use EHT',
      patch: { phy: 'EHT' },
    });
  if (ppdu === 'er') {
    yield info(
      'ppdu',
      'No PPDU uses the ER preamble yet, and a UHR station need not receive it.',
      motion(310),
    );
    return;
  }
  if (ppdu === 'tb' && plan.giLtf.giNs === 800)
    yield error('giLtf', 'A TB PPDU has no 0.8 µs guard interval.', ASSUMED.triggerBased, {
      label: 'Use 2x and 1.6 µs',
      patch: { giLtf: 1 },
    });
  if (bandwidth === 320 && plan.giLtf.size === 2)
    yield info('giLtf', 'The values of the 2x LTF of 320 MHz are in doubt.', ASSUMED.ltf320);
  if (plan.ltfCount < ltfCountFor(plan.streams)) {
    const message = `${count(plan.ltfCount, 'LTF symbol')} cannot tell ${plan.streams} streams apart.`;
    yield error('ltfSymbols', message, BE_BASE.at('EHT-LTF'), {
      label: 'Use the fewest that can',
      patch: { ltfSymbols: null },
    });
  }
  if (
    vector.interferenceMitigation &&
    (ppdu === 'su' || ppdu === 'mu-mimo') &&
    phy === 'UHR' &&
    plan.users.some(({ load }) => load.coding === 'bcc')
  ) {
    const fix = { label: 'Turn it off', patch: { interferenceMitigation: false } };
    yield error(
      'interferenceMitigation',
      'Interference mitigation is defined for LDPC only.',
      motion(245),
      fix,
    );
  }
}

function* lengthRules(vector: TxVector, plan: Plan): Generator<Finding> {
  const wanted = plan.fewestSigSymbols + vector.extraSigSymbols;
  if (hasSig(vector) && wanted > MAX_SIG_SYMBOLS) {
    const message = `${vector.phy}-SIG would take ${wanted} symbols, but U-SIG can announce ${MAX_SIG_SYMBOLS}. The rest is not sent.`;
    const fix = vector.sigMcs === 3 ? undefined : { label: 'Use MCS 3', patch: { sigMcs: 3 } };
    yield error('sigMcs', message, BE.at('Table 34-18'), fix);
  }
  yield* durationRules('users', durationOf(plan.fields));
}

export function* durationRules(path: string, ppduNs: number): Generator<Finding> {
  if (ppduNs > MAX_PPDU_NS)
    yield error(
      path,
      `The PPDU lasts ${Math.round(ppduNs / 1000)} µs, but L-SIG can cover ${MAX_PPDU_NS / 1000} µs.`,
      BASE.at('L-SIG'),
    );
}

export const brokenRules = (vector: TxVector, plan: Plan): Finding[] => [
  ...bandRules(vector),
  ...puncturingRules(vector),
  ...formatRules(vector, plan),
  ...userRules(vector, plan),
  ...muMimoRules(vector, plan),
  ...coordinationRules(vector, plan),
  ...lengthRules(vector, plan),
];
