import BITMAP from './built-in/bitmap.json' with { type: 'json' };
import CLUTTER from './built-in/clutter.json' with { type: 'json' };
import DRU from './built-in/dru.json' with { type: 'json' };
import ELR from './built-in/elr.json' with { type: 'json' };
import EVM from './built-in/evm.json' with { type: 'json' };
import LATE from './built-in/late.json' with { type: 'json' };
import LDPC from './built-in/ldpc.json' with { type: 'json' };
import NPCA from './built-in/npca.json' with { type: 'json' };
import PAYLOAD_BIT from './built-in/payload-bit.json' with { type: 'json' };
import RATE from './built-in/rate.json' with { type: 'json' };
import STATIONS from './built-in/stations.json' with { type: 'json' };
import STITCHING from './built-in/stitching.json' with { type: 'json' };
import U_SIG from './built-in/u-sig.json' with { type: 'json' };
import type { NamedLesson } from './lesson';

const FILES = {
  'u-sig': U_SIG,
  'payload-bit': PAYLOAD_BIT,
  evm: EVM,
  dru: DRU,
  elr: ELR,
  ldpc: LDPC,
  npca: NPCA,
  late: LATE,
  rate: RATE,
  bitmap: BITMAP,
  clutter: CLUTTER,
  stitching: STITCHING,
  stations: STATIONS,
};

/** In the order in which they are taken. Links hold their ids. A test checks them as it would a user's file. */
export const LESSONS = Object.entries(FILES).map(
  ([id, { title, steps }]) => ({ id, title, steps }) as NamedLesson,
);
