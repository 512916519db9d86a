// From what a lab shows to the labs that can take it. Each source loads only its own code.
import type { OpenedFile } from '../core/lab';
import type { Config } from '../core/param';
import type { Capture } from '../files/capture/pages';
import type { Recording } from '../files/iq/recording';
import type { SigConfig } from '../sig/lab';
import type { CaptureConfig } from '../wifi/labs/capture/lab';
import type { PreambleConfig } from '../wifi/labs/preamble/params';
import type { ConfigOfLab, Subject } from './offer';
import type { Ppdu } from './wifi/ppdu';
import type { MacFrame } from './wifi/simulated';

export interface Source {
  lab: string;
  /** By lab. One that is missing has its defaults. */
  configs: Record<string, Config | undefined>;
  /** In the MAC lab, the one that is selected. */
  frame?: MacFrame;
}

async function ppdusOf({ lab, configs, frame }: Source, file?: OpenedFile): Promise<Ppdu[]> {
  const config = configs[lab] as Config;
  if (lab === 'mac') return frame ? (await import('./wifi/simulated')).simulatedPpdus(frame) : [];
  if (lab === 'capture')
    return (await import('./wifi/captured')).capturedPpdus(
      config as CaptureConfig,
      file as Capture | undefined,
    );
  if (file)
    return (await import('./wifi/recorded')).recordedPpdus(config as PreambleConfig, file as Recording);
  return (await import('./wifi/subjects')).builtPpdus(lab, config);
}

export async function subjectsOf(source: Source, file?: OpenedFile): Promise<Subject[]> {
  const { lab, configs } = source;
  const configOf: ConfigOfLab = ({ id, config }) => configs[id] ?? config.default;
  if (/^(uwb|edmg)/.test(lab))
    return (await import('./sensing')).sensingSubjects(
      lab,
      configs[lab] as Config,
      file !== undefined,
      configOf,
    );
  if (lab === 'sig') {
    const { wordSubject } = await import('./sensing-words');
    const subject = wordSubject(configs[lab] as SigConfig, configOf);
    if (subject) return [subject];
  }
  const [ppdus, { subjectOf }] = await Promise.all([ppdusOf(source, file), import('./wifi/subjects')]);
  // A recording goes to its own lab too, to be built.
  return ppdus.map((ppdu) => subjectOf(ppdu, file ? undefined : lab, configOf));
}
