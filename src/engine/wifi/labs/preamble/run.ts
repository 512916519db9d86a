import type { RunContext } from '../../../core/lab';
import { unusedFindings } from '../../../core/unused';
import { count } from '../../../core/words';
import { finish, type Finished, type Work } from '../../../core/work';
import type { Recording } from '../../../files/iq/recording';
import { ASSUMED } from '../../ppdu/sources';
import { formatOf } from '../../ppdu/vector';
import { scanOf } from '../../rx/scan';
import { waveformOf } from '../waveform';
import { payloadsOf } from './content';
import { findingsOf } from './findings';
import { params, type PreambleConfig } from './params';
import { eachPpdu, inspect } from './recording';
import { send } from './send';
import { setUp, type Setup } from './setup';
import { exchange, sendAndHear, simulate } from './simulate';

type Context = RunContext<Recording>;

export type Simulated = Finished<ReturnType<typeof simulate>>;
export type Inspected = Finished<ReturnType<typeof inspect>>;

export const work = (config: PreambleConfig, { file }: Context = {}): Work<Simulated | Inspected> =>
  file ? inspect(config, file) : simulate(config);

export { outlineOfRecording as outlineOfFile } from './listing';

export const run = (config: PreambleConfig, context: Context = {}) => finish(work(config, context));

function descriptionOf({ config, plan, sender, chain, chains, antennas, lead }: Setup): string {
  const { ppdu, bandwidth } = plan.vector;
  const [format, { allChains, asReceived }] = [formatOf(plan.vector), config];
  const one = asReceived ? 'the first antenna' : `transmit chain ${chain + 1}`;
  const all = asReceived ? count(antennas, 'antenna') : count(chains, 'transmit chain');
  return [
    `${format}${ppdu === 'elr' || ppdu === 'non-ht' ? '' : ` ${ppdu.toUpperCase()}`} PPDU${lead.length ? ' behind its Trigger' : ''}`,
    `${bandwidth} MHz`,
    ...(plan.transmitters.length > 1
      ? [sender?.name ?? `the sum of ${plan.transmitters.length} senders`]
      : []),
    allChains ? all : one,
    asReceived ? `as received at an SNR of ${config.snrDb} dB` : 'as sent',
  ].join(', ');
}

/** One chain or all, one sender or the sum, as sent or as received. */
export function transmit(config: PreambleConfig) {
  const setup = setUp(config);
  const { plan, rateMhz, lead } = setup;
  const heard = config.asReceived ? finish(sendAndHear(setup)) : undefined;
  const all = heard?.antennas ?? finish(send(setup, setup.isWhole ? payloadsOf(config, plan) : undefined));
  const chosen = config.allChains ? all : [all[heard ? 0 : setup.chain]];
  const waveform = waveformOf(
    chosen,
    rateMhz,
    [...lead, ...plan.fields],
    descriptionOf(setup),
    heard?.truth.startSample,
  );
  const ofAir = config.asReceived
    ? []
    : (['snrDb', 'delaySpreadNs', 'offsetPpm', 'dcDb', 'antennas'] as const);
  const idle = unusedFindings(params, config, { keys: [...ofAir], source: ASSUMED.samples }).map(
    (finding) => ({
      ...finding,
      message: `${finding.message} The export is clean unless asReceived is set.`,
      fix: { label: 'Export as received', patch: { asReceived: true } },
    }),
  );
  return { plan, waveform, findings: [...findingsOf(setup), ...idle] };
}

/** The MPDUs that the receiver decodes, from a recording or from the simulation. */
export async function frames(config: PreambleConfig, { file }: Context = {}) {
  const { packetsOf } = await import('./packets');
  if (file) {
    const findings = [...scanOf(file).findings];
    return { packets: packetsOf(eachPpdu(file, config, findings), file), findings };
  }
  const setup = setUp(config);
  return { packets: packetsOf(finish(exchange(setup)).all), findings: findingsOf(setup) };
}
