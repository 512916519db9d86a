import { error, info, type Finding } from '../../../core/finding';
import { count } from '../../../core/words';
import { MAX_ELR_SYMBOLS } from '../../spec/elr/structure';
import { LDPC_2X_ABOVE_BITS } from '../../spec/ldpc/plan';
import { mostNominalPaddingUs } from '../../spec/limits';
import { modulationName } from '../../spec/mcs';
import { MAX_NON_HT_OCTETS } from '../../spec/non-ht';
import { capacityOf, infoBitsIn, payloadBitsOf } from '../../spec/padding';
import { MAX_SIG_SYMBOLS } from '../../spec/sig/mappings';
import { ASSUMED, BASE, BE, BE_BASE, motion } from '../../spec/sources';
import { LEGACY_SYMBOL_NS, MAX_PPDU_NS } from '../../spec/timing';
import { hasData, hasSig } from '../vector';
import { ifSent, knowsOfAll, setting, userError, type Case } from './case';
import { USE_LDPC } from './rate';

const RATE_KEYS = ['mcs', 'streams', 'coding', 'ueqmPattern', 'size'] as const;

/** It is announced, or follows from the payloads of all users. */
function knowsDataLength(of: Case): boolean {
  const { vector, plan, knows } = of;
  if (!hasData(vector)) return false;
  if (vector.ppdu === 'non-ht') return knows('rateMbps') && of.knowsOf(0, 'payloadOctets');
  if (vector.dataSymbols !== null) return knows('dataSymbols', 'paddingFactor', 'ldpcExtra');
  return (
    knows('dataSymbols', 'users', 'bandwidth', 'punctured', 'coordination', 'interferenceMitigation') &&
    knowsOfAll(of, plan.users, 'payloadOctets', ...RATE_KEYS)
  );
}

function* sigRules(of: Case): Generator<Finding> {
  const { vector, plan } = of;
  const fewest = plan.fewestSigSymbols;
  if (!hasSig(vector) || fewest === undefined) return;
  const wanted = vector.sigSymbols === null ? fewest + plan.vector.extraSigSymbols : fewest;
  if (wanted > MAX_SIG_SYMBOLS)
    yield error(
      'sigMcs',
      `${vector.phy}-SIG would take ${wanted} symbols, but U-SIG can announce ${MAX_SIG_SYMBOLS}. The rest is not sent.`,
      BE.at('Table 34-18'),
      vector.sigMcs === 3 ? undefined : setting('Use MCS 3', { sigMcs: 3 }),
    );
  else if (vector.sigSymbols !== null && vector.sigSymbols < fewest)
    yield error(
      'sigSymbols',
      `${vector.phy}-SIG takes ${fewest} symbols, not ${vector.sigSymbols}. The rest is not sent.`,
      BE.at('Table 34-18'),
      setting('Use the fewest that hold it', { sigSymbols: null }),
    );
}

function* capacityRules(of: Case): Generator<Finding> {
  const { vector, plan, knows, knowsOf } = of;
  if (!plan.data || vector.ppdu === 'non-ht' || !knows('bandwidth', 'interferenceMitigation')) return;
  for (const { load, position, user } of plan.users) {
    // Puncturing shrinks an RU that fills the band, so its capacity is then an upper bound, which will do.
    if (position < 0 || !knowsOf(position, ...RATE_KEYS)) continue;
    const { codedBits } = capacityOf(load, plan.data.initial);
    if (load.coding === '2xldpc' && codedBits <= LDPC_2X_ABOVE_BITS)
      yield userError(
        position,
        `2xLDPC takes more than ${LDPC_2X_ABOVE_BITS} coded bits, and there are ${codedBits}`,
        motion(55),
        ...USE_LDPC,
      );
    if (vector.dataSymbols === null || !knowsOf(position, 'payloadOctets') || !user.payloadOctets) continue;
    const lackingOctets = Math.ceil((payloadBitsOf(load) - infoBitsIn(load, plan.data)) / 8);
    if (lackingOctets > 0)
      yield error(
        'dataSymbols',
        `A Data field of ${count(plan.data.symbols, 'symbol')} is ${count(lackingOctets, 'octet')} too short for the payload of user ${position + 1}.`,
        BE_BASE.at('Data field padding'),
        setting('Let the payloads set the length', { dataSymbols: null }),
      );
  }
}

/** What a station may ask for depends on its RU and on the constellation of its first stream. */
function* paddingRules(of: Case): Generator<Finding> {
  const { vector, plan } = of;
  const { nominalPaddingUs } = vector;
  const isOwnChoice = !of.isDecoded && vector.extensionUs === null && vector.coordination === 'none';
  if (!isOwnChoice || !plan.data || !plan.users.length || !(hasSig(vector) || vector.ppdu === 'tb')) return;
  const needs = plan.users.map(({ load: { size, streamBits }, position }) => ({
    position,
    streamBits,
    mostUs: mostNominalPaddingUs(size, streamBits[0]),
  }));
  const mostUs = Math.max(...needs.map((need) => need.mostUs));
  const fix = (us: number) => setting(`Use ${us} µs`, { nominalPaddingUs: us });
  if (nominalPaddingUs > mostUs)
    yield info(
      'nominalPaddingUs',
      `At these constellations and RUs, no station asks for more than ${mostUs} µs of nominal padding.`,
      ASSUMED.nominalPadding,
      fix(mostUs),
    );
  const unequal = needs.find((need) => new Set(need.streamBits).size > 1 && need.mostUs > nominalPaddingUs);
  if (unequal)
    yield info(
      'nominalPaddingUs',
      `User ${unequal.position + 1} needs the padding of equal modulation with the ${modulationName(unequal.streamBits[0])} of its first stream, for which a station may ask up to ${unequal.mostUs} µs.`,
      motion(251),
      fix(unequal.mostUs),
    );
}

export function* durationRules(path: string, ppduNs: number): Generator<Finding> {
  if (ppduNs > MAX_PPDU_NS)
    yield error(
      path,
      `The PPDU lasts ${Math.round(ppduNs / 1000)} µs, but L-SIG can cover ${MAX_PPDU_NS / 1000} µs.`,
      BASE.at('L-SIG'),
    );
}

/** What the length fields can count, and what the Data field can hold. */
export function* lengthRules(of: Case): Generator<Finding> {
  const { vector, plan, knows } = of;
  const { ppdu } = vector;
  yield* sigRules(of);
  const octets = vector.users.at(0)?.payloadOctets ?? 0;
  if (ppdu === 'non-ht' && of.knowsOf(0, 'payloadOctets') && octets > MAX_NON_HT_OCTETS)
    yield userError(
      0,
      `L-SIG can count ${count(MAX_NON_HT_OCTETS, 'octet')}, not ${octets.toLocaleString('en-US')}${ifSent(of, '. The rest is not sent')}`,
      BASE.at('L-SIG'),
      'Shorten the payload',
      { payloadOctets: MAX_NON_HT_OCTETS },
    );
  if (of.isDecoded && !knowsDataLength(of)) return;
  yield* capacityRules(of);
  yield* paddingRules(of);
  const path = vector.dataSymbols === null || ppdu === 'non-ht' ? 'users' : 'dataSymbols';
  const symbols = plan.data?.symbols ?? 0;
  if (ppdu === 'elr' && symbols > MAX_ELR_SYMBOLS)
    yield error(path, `ELR-SIG can count ${MAX_ELR_SYMBOLS} data symbols, not ${symbols}.`, motion(95));
  const isTimed = ppdu === 'non-ht' || ppdu === 'elr' || knows('giLtf', 'ltfSymbols');
  const knowsExtension = knows('extensionUs') && (vector.extensionUs !== null || knows('nominalPaddingUs'));
  const sigNs = (plan.sigSymbols ?? 0) * LEGACY_SYMBOL_NS;
  if (isTimed) yield* durationRules(path, plan.bareNs + sigNs - (knowsExtension ? 0 : plan.extensionNs));
}
