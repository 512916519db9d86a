import { decode } from '../../../../bits/decode';
import type { Scope, Values } from '../../../../bits/format';
import { parseInput } from '../../../../bits/input';
import { unwrap } from '../../../../bits/pasted';
import { InputError } from '../../../../core/input-error';
import { subblockOf, type Bandwidth } from '../../../spec/band';
import { triggerFormat } from '../../../spec/trigger/format';
import { givesNoRus } from '../../../spec/trigger/types';
import { MAX_USERS, type DruConfig } from '../params';
import { userOf } from './allocation';

/** The keys of the `dru` lab that a pasted Trigger gives. `primary` is the lab's primary 80 MHz. */
export function allocationOf(text: string, config: DruConfig): Partial<DruConfig> {
  const bits = parseInput(
    triggerFormat(0),
    text,
    /^([01]\W*){190,}$/.test(unwrap(text).replace(/^\W+/, '')) ? 'bits' : 'hex',
  );
  const bandwidth = (decode(triggerFormat(0), bits).values.bandwidthMhz ?? config.bandwidth) as Bandwidth;
  const primary = config.primary !== null && config.primary < bandwidth / 20 ? config.primary : null;
  const { values, findings } = decode(triggerFormat(subblockOf(primary ?? 0)), bits);
  // Simulators write zeros for the FCS.
  const problem = findings.find(
    ({ severity, path }) => severity === 'error' && !(path === 'fcs' && values.fcs === 0),
  );
  if (problem) throw new InputError(problem.message);
  if (values.triggerTypeName === 'MU-RTS')
    throw new InputError('An MU-RTS asks for a CTS, not for a TB PPDU, so it has no allocation.');
  if (givesNoRus(values as Scope))
    throw new InputError(
      `This ${values.triggerTypeName} Trigger asks for NDPs on the whole band, so it has no allocation.`,
    );
  const stations = (values.users as Values[]).filter(
    ({ aid12, type }) => type && Number(aid12) >= 1 && Number(aid12) <= 2006,
  );
  if (!stations.length || stations.length > MAX_USERS)
    throw new InputError(`The Trigger names ${stations.length} stations; the lab takes 1 to ${MAX_USERS}.`);
  const users = stations.map((station) => {
    const one = userOf(station);
    if (one) return one;
    throw new InputError(
      `AID ${station.aid12} has a ${station.size}-tone RU. The lab has the single RUs of 26 to 996 tones, but of the MRUs only 484+242.`,
    );
  });
  // The lab itself says which rules the allocation breaks.
  const ltf = users.some(({ type }) => type === 'dru')
    ? ([1, 2, 4] as const)[Number(values.giLtfOrTxopSharing)]
    : undefined;
  return { bandwidth, primary, punctured: [], users, ...(ltf && ltf !== config.ltf && { ltf }) };
}
