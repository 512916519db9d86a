import { error, info, warning, type Finding } from '../../core/finding';
import { dbOfPower } from '../../dsp/decibel';
import { motion } from '../../wifi/spec/sources';
import { FORMAT_LIMITS } from '../core/format-limits';
import { carries, gainOver, isNewMcs, nearestMcs, NOISE_MW, sensedWithinM, TX_MW } from '../core/phy';
import { blockOf, SETUP_US } from '../core/units';
import { LATER } from '../later-drafts';
import { ASSUMED, EDCA } from '../sources';
import type { FeatureId } from './catalogue';
import { unusedKeys } from './keys';
import { params, type MacConfig } from './params';
import type { Topology } from './topology';

// Findings about the settings.

function* laterDrafts(config: MacConfig): Generator<Finding> {
  const unused = unusedKeys(config) as string[];
  for (const [key, { has, says, source }] of Object.entries(LATER)) {
    const { label, unit } = params[key as keyof typeof LATER];
    const value = config[key as keyof typeof LATER];
    if (!unused.includes(key) && !has(value))
      yield info(
        key,
        `${label}: later drafts cannot signal ${value}${unit ? ` ${unit}` : ''}. They ${says}.`,
        source,
      );
  }
}

function* settingRules({ aps, clients }: Topology, config: MacConfig): Generator<Finding> {
  const { mcs, dataPpdu, traceFromMs, durationMs, traceRun, seeds } = config;
  const limits = FORMAT_LIMITS[dataPpdu];
  const name = dataPpdu.toUpperCase();
  if (mcs !== null && dataPpdu !== 'uhr' && mcs > limits.mcs)
    yield error('mcs', `A ${name} PPDU has no MCS ${mcs}. The next slower one is sent.`, ASSUMED.ppdus);
  if (aps.some(({ bandwidth }) => bandwidth > 20 * limits.channels))
    yield warning('dataPpdu', `A ${name} PPDU is at most ${20 * limits.channels} MHz wide.`, ASSUMED.ppdus);
  if (mcs !== null && isNewMcs(mcs) && [...aps, ...clients].some(({ uhr }) => !uhr))
    yield info(
      'mcs',
      `A legacy device has no MCS ${mcs}, so its links take the next slower one.`,
      motion(195),
    );
  for (const key of ['edca', 'apEdca'] as const)
    for (const [ac, { aifsn, cwMin, cwMax }] of Object.entries(config[key])) {
      if (cwMin > cwMax)
        yield error(
          `${key}.${ac}.cwMax`,
          `CWmax of ${ac} is below its CWmin, which is used in its place.`,
          EDCA,
        );
      if (key === 'edca' && aifsn < 2)
        yield warning(`${key}.${ac}.aifsn`, `The AIFSN of a client is at least 2; that of ${ac} is 1.`, EDCA);
    }
  if (traceRun > seeds)
    yield warning('traceRun', `There is no run ${traceRun}, so the timeline has the last.`, ASSUMED.access);
  if (traceFromMs > durationMs + SETUP_US / 1000)
    yield warning(
      'traceFromMs',
      'The timeline starts after the end of the run, so it is empty.',
      ASSUMED.access,
    );
}

function* apRules({ aps }: Topology, config: MacConfig): Generator<Finding> {
  for (const [n, ap] of aps.entries()) {
    const path = config.aps.length ? `aps.${n}` : 'aps';
    const band = blockOf(ap.channel, ap.bandwidth / 20);
    const first = aps.find(({ bssidSet }) => bssidSet && bssidSet === ap.bssidSet) ?? ap;
    const { npcaChannel } = first;
    if (first.channel !== ap.channel || first.bandwidth !== ap.bandwidth)
      yield error(
        path,
        `AP ${n + 1} has another channel or bandwidth than the first AP of its multiple BSSID set.`,
        motion(131),
      );
    else if (ap.npcaChannel !== null && ap.npcaChannel !== npcaChannel)
      yield warning(
        path,
        `AP ${n + 1} announces the NPCA primary channel of the first AP of its multiple BSSID set, not its own.`,
        motion(131),
      );
    if (
      npcaChannel !== null &&
      (!((band >> npcaChannel) & 1) || [ap.channel, ap.punctured].includes(npcaChannel))
    )
      yield error(
        path,
        `The NPCA primary channel of AP ${n + 1} must be in its band, and neither primary nor punctured. It has no NPCA.`,
        motion(130),
      );
  }
}

export function* advice(topology: Topology, config: MacConfig, features: FeatureId[]): Generator<Finding> {
  const { aps, clients } = topology;
  if (!topology.plainMbps) yield* settingRules(topology, config);
  yield* apRules(topology, config);
  yield* laterDrafts(config);
  const wide = aps.filter(({ uhr, bandwidth }) => uhr && bandwidth > 40);
  if (features.includes('npca') && !wide.length)
    yield warning(
      'features',
      'NPCA takes a Wi-Fi 8 BSS of more than 40 MHz, and there is none.',
      motion(365),
    );
  const channels = aps.flatMap(({ uhr, channel }) => (uhr ? [channel] : []));
  if (features.some((id) => id.startsWith('co-')) && new Set(channels).size === channels.length)
    yield warning(
      'features',
      'Coordination takes two Wi-Fi 8 APs with the same primary channel.',
      features.includes('co-tdma') ? motion(363) : ASSUMED.mapc,
    );
  if (features.includes('co-sr') && features.some((id) => ['dps', 'duo', 'multi-link'].includes(id)))
    yield info('features', 'Co-SR leaves out clients that need an MU-RTS or a BSRP first.', ASSUMED.cosr);
  if (features.filter((id) => ['co-bf', 'co-sr', 'co-tdma', 'dso'].includes(id)).length > 1)
    yield info(
      'features',
      'A TXOP goes to the first that can use it of Co-BF, Co-SR, Co-TDMA and DSO.',
      ASSUMED.mapc,
    );
  for (const [n, { x, y, ap, bandwidth, streams, uhr }] of clients.entries()) {
    const own = aps[ap - 1];
    const metres = Math.hypot(x - own.x, y - own.y);
    const width = Math.min(bandwidth, own.bandwidth, 20 * FORMAT_LIMITS[config.dataPpdu].channels);
    const sinr = (TX_MW * gainOver(metres)) / NOISE_MW / (width / 20) / (streams ?? config.streams);
    const { dataPpdu } = config;
    const mcs =
      config.mcs === null
        ? null
        : nearestMcs(config.mcs, dataPpdu === 'uhr' && uhr && own.uhr, FORMAT_LIMITS[dataPpdu].mcs);
    if (mcs !== null && !topology.plainMbps && metres <= sensedWithinM(width) && !carries(sinr, mcs))
      yield warning(
        'mcs',
        `STA ${n + 1} has ${dbOfPower(sinr).toFixed(0)} dB on each stream, too little for MCS ${mcs}. Most of its packets are lost.`,
        ASSUMED.rate,
        { label: 'Let it adapt', patch: { mcs: null } },
      );
    if (metres > sensedWithinM(20))
      yield warning('clients', `STA ${n + 1} is out of the reach of AP ${ap}.`, ASSUMED.medium);
    else if (metres > sensedWithinM(width))
      yield info(
        'clients',
        `STA ${n + 1} is too far from AP ${ap} for their whole bandwidth, so they use less.`,
        ASSUMED.medium,
      );
  }
}
