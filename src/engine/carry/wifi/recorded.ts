import type { Recording } from '../../files/iq/recording';
import { payloadOf } from '../../wifi/labs/preamble/config-of';
import type { PreambleConfig } from '../../wifi/labs/preamble/params';
import { shownPpdu } from '../../wifi/labs/preamble/recording';
import { wrongCheckOf } from '../trust';
import { ppduOfPlan, type Ppdu } from './ppdu';
import { ppduOfWord } from './words';

/** The PPDU of a recording that is shown. Of one whose data cannot be read, what its first SIG field says. */
export function recordedPpdus(config: PreambleConfig, recording: Recording): Ppdu[] {
  const { number, received, carriesPsdus } = shownPpdu(config, recording);
  if (!received) return [];
  const title = `PPDU ${number} of the recording`;
  const { data, reading } = received;
  const named = [...reading.uSigs, ...(reading.older ? [reading.older] : []), ...reading.sigs];
  const words = [...named.map(({ word }) => word), ...(reading.lSig ? [reading.lSig] : [])];
  if (!data) {
    const first = named.length ? ppduOfWord(words[0]) : undefined;
    const problem = received.problem ?? 'Its SIG fields cannot be read.';
    const cautions = [`Only its first SIG field is carried. ${problem}`, ...(first?.cautions ?? [])];
    return [first ? { ...first, title, cautions } : { title, known: {}, words, problem }];
  }
  const { plan } = data;
  const isGuessed = plan.vector.ppdu === 'tb' && config.primary === null;
  const hasLostUsers = reading.lacksContent || reading.sigs.some(({ word }) => wrongCheckOf(word));
  return [
    {
      ...ppduOfPlan(title, plan, { band: undefined, ...(isGuessed && { primary: undefined }) }),
      likely: { primary: plan.vector.primary },
      words,
      payloads: plan.vector.users.map((_, n) => payloadOf(data, n, carriesPsdus)),
      extras: carriesPsdus ? [] : ['Content, which is too long for a link'],
      cautions: hasLostUsers ? ['A part of its SIG fields was not received, so users may be missing.'] : [],
    },
  ];
}
