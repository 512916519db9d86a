import type { Decoded, Values } from '../../../bits/format';
import { info, type Finding } from '../../../core/finding';
import { tbGiLtfMeant } from '../../ppdu/decoded/radiotap';
import { ASSUMED } from '../../spec/radiotap/sources';
import type { RadiotapKey } from '../../spec/radiotap/titles';
import { ALL_GI_LTF, giLtfName } from '../../spec/timing';

export type Words = Partial<Record<RadiotapKey | 'trigger' | 'multiStaBa' | 'ndpa', Decoded>>;

export const note = (path: string, message: string) => info(path, message, ASSUMED.writers);

/** Turns the finding of a U-SIG that a writer's habit explains into a note. */
export function excuse(word: Decoded): Decoded {
  const { puncturedInfo, ppduType } = word.values;
  const findings = word.findings.map((finding) =>
    finding.path === 'puncturedInfo' && puncturedInfo === 0 && ppduType === 0
      ? note(
          finding.path,
          'The OFDMA puncturing field is 0, which would puncture every channel. Some writers mean that none is.',
        )
      : finding,
  );
  return { ...word, findings };
}

/** Says what the GI of a TB PPDU stands for, where radiotap's meaning is one that no TB PPDU has. */
export function withTbGuard(words: Words): Words {
  const { uSig, uhr } = words;
  const meant = uSig && uhr && tbGiLtfMeant(uSig.values, uhr.values);
  if (!uhr || meant === undefined) return words;
  const [written, name] = [ALL_GI_LTF[Number(uhr.values.giLtf)], ALL_GI_LTF[meant]].map(giLtfName);
  const message = `GI And LTF Size ${uhr.values.giLtf} is ${written} in radiotap, which no TB PPDU has. Intel's driver writes the Trigger's code there, so it is taken for ${name}.`;
  return {
    ...words,
    uhr: {
      ...uhr,
      fields: uhr.fields.map((field) => (field.name === 'giLtf' ? { ...field, meaning: name } : field)),
      findings: [...uhr.findings, info('giLtf', message, ASSUMED.drivers)],
    },
  };
}

/** `announcesTlvs` is a habit of ns-3, and so hints at its others. */
export function* quirksOf({ uSig, eht, trigger }: Words, announcesTlvs: boolean): Generator<Finding> {
  if (announcesTlvs)
    yield note(
      'radiotap',
      'Presence bits past 31 announce the TLVs, as ns-3 writes them. They are read as ordinary TLVs.',
    );
  const users = (eht?.values.users ?? []) as Values[];
  if (announcesTlvs && users.some(({ nssMinus1 }) => nssMinus1))
    yield note(
      'eht',
      'The NSS field holds the streams less one, so 1 is shown as two. ns-3 writes 1 for one stream.',
    );
  if (uSig?.values.ppduType === 1) {
    if (announcesTlvs && !eht && uSig.values.sigMcs === null)
      yield note(
        'uSig.ppduType',
        'PPDU type 1 means SU, but with no other field known it is how ns-3 writes a TB PPDU, which has type 0.',
      );
    if (typeof eht?.values.ruAllocation1 === 'number')
      yield note(
        'eht.ruAllocation1',
        'An SU PPDU has no RU Allocation, so the one in the EHT TLV was not on the air.',
      );
  }
  const { usig1Disregard, usig2Validate, usig2Disregard } = trigger?.values ?? {};
  if ([usig1Disregard, usig2Validate, usig2Disregard].every((value) => value === 0))
    yield note(
      'trigger.usig2Validate',
      'The Disregard and Validate bits of the Special User Info field are all 0. An AP sets them to 1.',
    );
}
