import type { Feature } from '../core/hooks';
import type { FeatureId } from '../lab/catalogue';
import { apPowerSave } from './ap-power-save';
import { beacons } from './beacons';
import { coBf } from './co-bf';
import { coSr } from './co-sr';
import { coTdma } from './co-tdma';
import { limitedOperation, otherRadio, periodicUnavailability } from './coexistence';
import { dbe } from './dbe';
import { dps } from './dps';
import { dso } from './dso';
import { dynamicUnavailability } from './duo';
import { l4s, shortQueue } from './l4s';
import { crossLink, linkDoze } from './link-doze';
import { lowLatencyIndication } from './low-latency';
import { fastTransition, mobility } from './mobility';
import { muMimo } from './mu-mimo';
import { multiLink } from './multi-link';
import { npca } from './npca';
import { obssPd } from './obss-pd';
import { ofdma } from './ofdma';
import { coordinatedChannel, offChannel } from './off-channel';
import { pEdca } from './p-edca';
import { groupSharing, txs } from './txop-sharing';

import { coRtwt, restrictedTwt } from './restricted-twt';
import { rts } from './rts';
import { scs } from './scs';
import { seamlessRoaming } from './seamless-roaming';
import { enhancedBsr, triggered } from './triggered';
import { twt, twtNoTraffic } from './twt';

/** In the order in which they are asked. The second link comes first, since others look at every radio. */
export const MODULES: Record<FeatureId, Feature> = {
  'multi-link': multiLink,
  rts,
  triggered,
  twt,
  rtwt: restrictedTwt,
  txs,
  'obss-pd': obssPd,
  ofdma,
  'mu-mimo': muMimo,
  'short-queue': shortQueue,
  'fast-transition': fastTransition,

  'link-doze': linkDoze,
  'off-channel': offChannel,
  npca,
  'p-edca': pEdca,
  dbe,
  'co-bf': coBf,
  'co-sr': coSr,
  'co-tdma': coTdma,
  dso,
  'co-rtwt': coRtwt,
  dps,
  'cross-link': crossLink,
  'ap-power-save': apPowerSave,
  duo: dynamicUnavailability,
  puo: periodicUnavailability,
  limited: limitedOperation,
  'twt-no-traffic': twtNoTraffic,
  roaming: seamlessRoaming,
  'low-latency': lowLatencyIndication,
  ebsr: enhancedBsr,
  scs,
  l4s,
  'p2p-sharing': groupSharing,
  'p2p-channel': coordinatedChannel,
};

/** What the devices do by their own settings, with any features. */
export const SURROUNDINGS = [beacons, otherRadio, mobility];
