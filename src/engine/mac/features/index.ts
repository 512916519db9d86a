import type { Feature } from '../core/hooks';
import type { FeatureId } from '../lab/catalogue';
import { apPowerSave } from './ap-power-save';
import { coBf } from './co-bf';
import { coSr } from './co-sr';
import { coTdma } from './co-tdma';
import { dynamicUnavailability, limitedOperation, otherRadio, periodicUnavailability } from './coexistence';
import { dbe } from './dbe';
import { dps } from './dps';
import { dso } from './dso';
import { l4s } from './l4s';
import { crossLink, linkDoze } from './link-doze';
import { lowLatencyIndication } from './low-latency';
import { mobility } from './mobility';
import { multiLink } from './multi-link';
import { npca } from './npca';
import { pEdca } from './p-edca';
import { coordinatedChannel, offChannel, txopSharing } from './peer-to-peer';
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
  'p2p-sharing': txopSharing,
  'p2p-channel': coordinatedChannel,
};

/** What the devices do by their own settings, with any features. */
export const SURROUNDINGS = [otherRadio, mobility];
