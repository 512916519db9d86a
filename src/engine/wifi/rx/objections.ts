import { error, hasError, info, warning, type Finding } from '../../core/finding';
import type { Source } from '../../core/source';
import { count } from '../../core/words';
import { defined, rulesOfKnown, type Known } from '../ppdu/decoded/known';
import { knownOfUSig } from '../ppdu/decoded/words';
import { LAST_AID } from '../ppdu/naming';
import { BASE } from '../spec/sources';
import { stopsAt } from './read-sig';
import { wordsOf, type Reading } from './reading';
import type { Received } from './receive';
import { ASSUMED } from './sources';
import type { PpduSummary } from './summary';
import { isTriggerBased } from './vector-of';

/** What the receiver objects to. ELR is made to be received where its L-SIG and U-SIG are not, so those only warn. */
export function objections(reading: Reading, path: string, lead = ''): Finding[] {
  const findings = wordsOf(reading).flatMap(({ name, word }) => {
    const errors = word.findings.filter(({ severity }) => severity !== 'info');
    const wrongCheck = errors.find((finding) =>
      word.fields.some((field) => field.path === finding.path && field.role === 'check'),
    );
    // After a wrong CRC, the other fields mean nothing.
    return (wrongCheck ? [wrongCheck] : errors).map(({ severity, message, source, status, assumption }) => ({
      severity: reading.format === 'ELR' && name !== 'ELR-SIG' ? ('warning' as const) : severity,
      message: `${lead}${name} as received: ${message}`,
      source,
      status,
      ...(assumption && { assumption }),
      path,
    }));
  });
  if (reading.cutIn)
    findings.push(error(path, `${lead}The samples end in ${reading.cutIn}.`, ASSUMED.receiver));
  if (reading.isUnplaced) {
    const message = `${lead}Only some of its 20 MHz channels were found, and it cannot be told which. What depends on that, such as a user's RU, is left open.`;
    findings.push(warning(path, message, ASSUMED.receiver));
  }
  if (reading.lacksContent) {
    const message = `${lead}A content channel is in none of the 20 MHz channels that were found, so users may be missing.`;
    findings.push(warning(path, message, ASSUMED.receiver));
  }
  return findings;
}

/** A wrong FCS is the channel's doing as often as the transmitter's, so none of these is an error. */
export function dataObjections(
  { reading, data, problem, maySwapUsers }: Received,
  path: string,
  lead = '',
): Finding[] {
  const say = (kind: typeof warning, message: string, source = ASSUMED.dataReceiver) =>
    kind(path, lead + message, source);
  // What failed in a SIG field has its own finding.
  if (!data) return problem && isTriggerBased(reading) ? [say(warning, problem)] : [];
  const many = data.users.length > 1;
  const findings = data.users.flatMap(({ reception, problem }, n) => {
    const who = many ? `User ${n + 1}: ` : '';
    if (problem)
      return problem.startsWith('The samples end')
        ? []
        : [say(reception?.isExact && !reception.mpdus.length ? info : warning, who + problem)];
    const { mpdus = [], lostOctets = 0 } = reception ?? {};
    const bad = mpdus.filter(({ fcsOk }) => !fcsOk).length;
    const lost = lostOctets ? `${count(lostOctets, 'octet')} are in no MPDU` : '';
    const wrong = bad
      ? `${mpdus.length > 1 ? `${bad} of ${mpdus.length} MPDUs ${bad > 1 ? 'have' : 'has'}` : 'Its MPDU has'} a wrong FCS`
      : '';
    return wrong || lost
      ? [say(warning, `${who}${[wrong, lost].filter(Boolean).join(', and ')}.`, BASE.at('FCS field'))]
      : [];
  });
  if (maySwapUsers)
    findings.push(
      say(
        warning,
        'Its Trigger does not say where the primary 80 MHz is, and the lowest that fits was taken. With another, its stations change places. Set primary to settle it.',
      ),
    );
  if (data.hasLearntLtf)
    findings.push(
      say(
        info,
        "Its LTF is not one that the receiver holds, so the LTF's signs were taken from the samples.",
        ASSUMED.learntLtf,
      ),
    );
  return findings;
}

/** The spectrum of a shorter PPDU scatters too much to be held against it. */
const STEADY_SPECTRUM_US = 100;

/** Below this, DC is only a figure of each PPDU. */
const NOTED_DC_DB = -25;

/** `dcDb` is against the strongest PPDU, and infinite if there is no DC or no PPDU. */
export function dcFindings(dcDb: number, path: string): Finding[] {
  if (dcDb < NOTED_DC_DB || dcDb === Infinity) return [];
  const level = `${Math.abs(dcDb).toFixed(0)} dB ${dcDb < 0 ? 'under' : 'over'}`;
  return [info(path, `The samples have DC, ${level} the strongest PPDU. It was taken out.`, ASSUMED.dc)];
}

/** What a recording tells of a PPDU. */
function knownOf({ reading, vector }: Received): Known {
  const uSig = reading.uSigs.find(({ word }) => !stopsAt(word))?.word;
  const told = uSig && reading.format !== 'ER' ? defined(knownOfUSig(uSig.values)) : {};
  if (!vector || vector.ppdu === 'non-ht') return vector ? {} : told;
  const isWhole = !reading.lacksContent && reading.sigs.every(({ word }) => word.values.crcOk);
  const isTb = vector.ppdu === 'tb';
  return {
    ...vector,
    ...{ band: undefined, primary: undefined, nominalPaddingUs: undefined, extraSigSymbols: undefined },
    ...(isTb && { punctured: undefined }),
    ...(vector.ppdu !== 'ndp' && told),
    users: vector.users.map((user) => ({
      ...user,
      payloadOctets: undefined,
      ...(isTb && !(user.staId >= 1 && user.staId <= LAST_AID) && { staId: undefined }),
    })),
    hasAllUsers: isWhole && !isTb && vector.users.length === reading.users.length,
  };
}

/**
 * The rules that the sender of a recorded PPDU broke. The length of the Data field follows from L-SIG, which has only a
 * parity bit, and a stand-in where a generator sends just a preamble. So what rests on it only warns, until a frame bears it out.
 */
export function ruleObjections(received: Received, path: string, lead = ''): Finding[] {
  const known = knownOf(received);
  const findings = rulesOfKnown(known);
  const hasFrame = received.data?.users.some(({ reception }) => reception?.mpdus.some(({ fcsOk }) => fcsOk));
  const sure =
    hasFrame || !hasError(findings) ? findings : rulesOfKnown({ ...known, dataSymbols: undefined });
  return findings.map((finding) =>
    finding.severity !== 'error' || sure.some(({ message }) => message === finding.message)
      ? { ...finding, path, message: lead + finding.message }
      : {
          ...finding,
          path,
          severity: 'warning',
          message: `${lead}${finding.message} That goes by L-SIG's length, which no decoded frame confirms.`,
        },
  );
}

/** A limit that is missed by more than the noise explains. The channel may be the cause, so it is only a note. */
export function limitNotes(
  { data, durationUs, mask }: Pick<PpduSummary, 'data' | 'durationUs' | 'mask'>,
  path: string,
  lead = '',
): Finding[] {
  const note = (message: string, source: Source) => info(path, lead + message, source);
  const notes = data.flatMap(({ evmDb, evmLimitDb, evmVerdict, problem }, n) =>
    evmVerdict === 'over' && !problem
      ? [
          note(
            `${data.length > 1 ? `User ${n + 1}: ` : ''}The EVM is ${evmDb?.toFixed(1)} dB, over its limit of ${evmLimitDb} dB. Noise does not explain that; the transmitter or the channel does.`,
            ASSUMED.dataReceiver,
          ),
        ]
      : [],
  );
  if (
    typeof mask?.marginDb === 'number' &&
    mask.marginDb < 0 &&
    data.length &&
    Number(durationUs) >= STEADY_SPECTRUM_US
  )
    notes.push(
      note(
        `The spectrum is ${(-mask.marginDb).toFixed(1)} dB over its mask, at ${mask.atMhz?.toFixed(1)} MHz.`,
        ASSUMED.limits,
      ),
    );
  return notes;
}
