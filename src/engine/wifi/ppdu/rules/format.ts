import { error, info, warning, type Finding } from '../../../core/finding';
import { count } from '../../../core/words';
import { ASSUMED as DATA } from '../../spec/data/sources';
import { MCS } from '../../spec/mcs';
import { BE, BE_BASE, motion } from '../../spec/sources';
import { ALL_GI_LTF, ltfCountFor } from '../../spec/timing';
import { txopUs } from '../../spec/u-sig/fields';
import { asksForDru } from '../outline';
import { ASSUMED } from '../sources';
import { formatOf, hasSig, isHe } from '../vector';
import { ifSent, knowsOfAll, setting, type Case } from './case';

const NO_MITIGATION = setting('Turn it off', { interferenceMitigation: false });

function erNote({ vector: { txop }, knows }: Case): Finding {
  const lostUs = knows('txop') ? txopUs(txop) : null;
  const loss = lostUs
    ? ` One that does not keeps off the air by L-SIG alone, and misses the TXOP of ${lostUs} µs.`
    : '';
  return info(
    'ppdu',
    `No PPDU uses the ER preamble yet, and a UHR station need not receive it.${loss}`,
    motion(310),
  );
}

function* trainingRules(of: Case): Generator<Finding> {
  const { vector, plan, knows } = of;
  const { ppdu, bandwidth } = vector;
  if (ppdu === 'non-ht' || ppdu === 'elr') return;
  const { size, giNs } = ALL_GI_LTF[vector.giLtf];
  // DRUs have a stricter rule of their own.
  if (knows('giLtf') && ppdu === 'tb' && giNs === 800 && !vector.users.some(asksForDru))
    yield error(
      'giLtf',
      'A TB PPDU has no 0.8 µs guard interval.',
      ASSUMED.triggerBased,
      setting('Use 2x and 1.6 µs', { giLtf: 1 }),
    );
  if (knows('giLtf') && hasSig(vector) && size === 1)
    yield error(
      'giLtf',
      'An MU PPDU has no 1x LTF.',
      BE_BASE.at('EHT-LTF'),
      setting('Use 2x and 1.6 µs', { giLtf: 1 }),
    );
  if (!of.isDecoded && bandwidth === 320 && ALL_GI_LTF[plan.vector.giLtf].size === 2)
    yield info('giLtf', 'The values of the 2x LTF of 320 MHz are in doubt.', ASSUMED.ltf320);
  const streams = Math.max(
    1,
    ...plan.users.map(({ sharers, ruStreams }) =>
      knowsOfAll(of, sharers, 'streams', 'firstStream') ? ruStreams : 1,
    ),
  );
  if (knows('ltfSymbols') && plan.ltfCount < ltfCountFor(streams))
    yield error(
      'ltfSymbols',
      `${count(plan.ltfCount, 'LTF symbol')} cannot tell ${streams} streams apart.`,
      BE_BASE.at('EHT-LTF'),
      setting('Use the fewest that can', { ltfSymbols: null }),
    );
}

function* mitigationRules(of: Case): Generator<Finding> {
  const { vector, plan } = of;
  const path = 'interferenceMitigation';
  if (!vector.interferenceMitigation || !of.knows(path)) return;
  if (formatOf(vector) !== 'UHR' || (vector.ppdu !== 'su' && vector.ppdu !== 'mu-mimo')) {
    const message =
      'Only a UHR SU or non-OFDMA MU-MIMO PPDU can announce interference mitigation, so this one has no IM pilots.';
    return yield warning(path, message, motion(177), NO_MITIGATION);
  }
  if (plan.users.some(({ user, position }) => of.knowsOf(position, 'coding') && user.coding === 'bcc'))
    yield error(path, 'Interference mitigation is defined for LDPC only.', motion(245), NO_MITIGATION);
  // The draft does not rule this out, but the places that are assumed for the pilots do.
  const repeated = of.isDecoded ? undefined : plan.users.find(({ user }) => MCS[user.mcs].isDcm);
  if (repeated)
    yield error(
      path,
      `IM pilots belong in every data symbol, but none are placed with the DCM of MCS ${repeated.user.mcs}.`,
      { ...DATA.imPilots, clause: motion(247).clause },
      NO_MITIGATION,
    );
}

/** Table 34-19, which UHR takes over. */
function* spatialReuseRules({ vector, knows }: Case): Generator<Finding> {
  const { bandwidth, band, spatialReuse, spatialReuse2 } = vector;
  if (!knows('bandwidth', 'spatialReuse', 'spatialReuse2') || spatialReuse === spatialReuse2) return;
  if (bandwidth === 20 || (bandwidth === 40 && knows('band') && band === 2.4))
    yield error(
      'spatialReuse2',
      `At ${bandwidth === 20 ? '20 MHz' : '40 MHz in 2.4 GHz'}, Spatial Reuse 2 repeats Spatial Reuse 1, but they are ${spatialReuse2} and ${spatialReuse}.`,
      BE.at('Table 34-19'),
      setting('Make them equal', { spatialReuse2: spatialReuse }),
    );
}

/** What each kind of PPDU can announce. */
export function* formatRules(of: Case): Generator<Finding> {
  const { vector, knows } = of;
  const { phy, ppdu } = vector;
  if (ppdu === 'ndp' && phy === 'UHR')
    yield error(
      'phy',
      'There is no UHR NDP: UHR sounds with the EHT NDP.',
      motion(180),
      setting('Use EHT', { phy: 'EHT' }),
    );
  if (ppdu === 'er') return yield erNote(of);
  if (knows('uplink') && vector.uplink && (ppdu === 'ofdma' || ppdu === 'mu-mimo'))
    yield warning(
      'uplink',
      `An MU PPDU for several users is downlink${ifSent(of, ', and is sent as such')}. The uplink takes a TB PPDU.`,
      phy === 'UHR' ? motion(175) : BE.at('Table 34-18'),
      setting('Send it downlink', { uplink: false }),
    );
  yield* trainingRules(of);
  if (!isHe(vector)) yield* mitigationRules(of);
  if (ppdu === 'tb') yield* spatialReuseRules(of);
}
