import type { Lab } from './core/lab';
import { edmgLab } from './edmg/ppdu/lab';
import { radarLab } from './edmg/room/lab';
import { LAB_NAMES, nameOfLab } from './lab-names';
import { macLab } from './mac/lab/lab';
import { sigLab } from './sig/lab';
import { cirLab } from './uwb/cir/lab';
import { linkLab } from './uwb/link/lab';
import { packetLab } from './uwb/packet/lab';
import { pulseLab } from './uwb/pulse-shape/lab';
import { roomLab } from './uwb/room/lab';
import { sessionLab } from './uwb/session/lab';
import { stitchingLab } from './uwb/stitching/lab';
import { captureLab } from './wifi/labs/capture/lab';
import { druLab } from './wifi/labs/dru/lab';
import { elrLab } from './wifi/labs/elr/lab';
import { ldpcLab } from './wifi/labs/ldpc/lab';
import { wifiLinkLab } from './wifi/labs/link/lab';
import { preambleLab } from './wifi/labs/preamble/lab';

/** In the order of the rail. */
export const LABS: Lab[] = [
  packetLab,
  pulseLab,
  linkLab,
  cirLab,
  roomLab,
  stitchingLab,
  sessionLab,
  edmgLab,
  radarLab,
  sigLab,
  preambleLab,
  captureLab,
  druLab,
  elrLab,
  ldpcLab,
  wifiLinkLab,
  macLab,
];

export const labById = (id: unknown): Lab => LABS[LAB_NAMES.indexOf(nameOfLab(id))];
