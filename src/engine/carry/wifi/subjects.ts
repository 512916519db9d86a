import type { Decoded } from '../../bits/format';
import type { Config } from '../../core/param';
import { wordOf } from '../../sig/run';
import { sigLab, type SigConfig } from '../../sig/lab';
import type { DruConfig } from '../../wifi/labs/dru/params';
import type { ElrConfig } from '../../wifi/labs/elr/lab';
import type { LinkConfig } from '../../wifi/labs/link/lab';
import type { PreambleConfig } from '../../wifi/labs/preamble/params';
import { reportOf, type ConfigOfLab, type Offer, type Subject } from '../offer';
import { factsOf } from './facts';
import { heldByBuilder, heldByCurves, heldByDru, heldByElr, type Held } from './held';
import { completed, type Ppdu } from './ppdu';
import { TARGETS, type Arrival } from './targets';
import { ppduOfWord } from './words';

const ppduOfHeld = (title: string, { vector, known, lastsNs, payloads }: Held): Ppdu => ({
  ...{ title, known, lastsNs, payloads },
  likely: { ppdu: vector.ppdu, nominalPaddingUs: vector.nominalPaddingUs },
});

/** The PPDUs that a lab's config alone describes. */
export function builtPpdus(lab: string, config: Config): Ppdu[] {
  switch (lab) {
    case 'preamble':
      return [ppduOfHeld('the built PPDU', heldByBuilder(config as PreambleConfig))];
    case 'elr':
      return [{ ...ppduOfHeld('the ELR PPDU', heldByElr(config as ElrConfig)), extras: ['Payload text'] }];
    case 'dru':
      return [ppduOfHeld('the allocation', heldByDru(config as DruConfig))];
    case 'link':
      return (config as LinkConfig).curves.map((curve, n) =>
        ppduOfHeld(
          `the PPDU of curve ${n + 1}`,
          heldByCurves({ ...(config as LinkConfig), curves: [curve] }, [0]),
        ),
      );
    default: {
      const ppdu = ppduOfWord(wordOf(config as SigConfig));
      return ppdu ? [ppdu] : [];
    }
  }
}

/** The fields of a word that the target sends otherwise, in that of its words which is most like it. */
function changesTo(word: Decoded, sent: Decoded[]): string[] {
  const name = word.format.replace(/-sig.*/, '-sig').toUpperCase();
  const against = (other: Decoded) =>
    word.fields.flatMap(({ path, label, group, role, value }) => {
      const after = other.fields.find((field) => field.path === path)?.value ?? 'None';
      const isSame = role === 'check' || String(after) === String(value);
      return isSame ? [] : `${[name, group, label].filter(Boolean).join(', ')}: ${value} → ${after}`;
    });
  const alike = sent.filter(({ format }) => format === word.format).map(against);
  return alike.sort((a, b) => a.length - b.length).at(0) ?? [];
}

/** The users of one RU in the order of their streams, which is how the labs give those out. */
function inStreamOrder(ppdu: Ppdu): Ppdu {
  const users = ppdu.known.users ?? [];
  const placeOf = (n: number) => [users[n].size, users[n].index, users[n].dbw].join();
  const order = users.map((_, n) => {
    const sharers = [...users.keys()].filter((m) => placeOf(m) === placeOf(n));
    const sorted = sharers.toSorted((a, b) => (users[a].firstStream ?? 0) - (users[b].firstStream ?? 0));
    return sorted[sharers.indexOf(n)];
  });
  return {
    ...ppdu,
    known: { ...ppdu.known, users: order.map((n) => users[n]) },
    payloads: order.map((n) => ppdu.payloads?.[n]),
  };
}

/** `from` is left out of the targets. */
export function subjectOf(given: Ppdu, from: string | undefined, configOf: ConfigOfLab): Subject {
  const ppdu = inStreamOrder(given);
  const { title, cautions = [], problem, lastsNs = NaN, slackNs = 1 } = ppdu;
  const plan = completed(problem ? { title, known: {} } : ppdu);
  const source = { ...ppdu, vector: plan.vector };
  const taken = ({ config, held, suited, findings = [] }: Arrival) => {
    const isAsLong = Number(held.lastsNs) <= lastsNs && Number(held.lastsNs) > lastsNs - slackNs;
    const report = reportOf(factsOf(source), factsOf(isAsLong ? { ...held, lastsNs } : held, source), suited);
    report.changed.push(...new Set((ppdu.words ?? []).flatMap((word) => changesTo(word, held.words ?? []))));
    const broken = findings.flatMap(({ severity, message }) => (severity === 'error' ? message : []));
    return { config: config as Config, report: { ...report, broken } };
  };
  const offers = TARGETS.filter(({ lab }) => lab.id !== from && (!problem || lab === sigLab)).flatMap(
    ({ lab, take }): Offer[] => {
      const arrival = take(ppdu, plan, configOf(lab));
      if (!arrival) return [];
      return [{ lab: lab.id, ...(typeof arrival === 'string' ? { refusal: arrival } : taken(arrival)) }];
    },
  );
  return { title, cautions: problem ? [problem] : cautions, offers };
}
