import { indices } from '../../../core/collections';
import { error, warning, type Finding } from '../../../core/finding';
import { numbered } from '../../../core/words';
import { channelCount, subblockCount } from '../../spec/band';
import { subblockPattern } from '../../spec/dru/modes';
import { ASSUMED, AX, BE, BE_BASE, motion } from '../../spec/sources';
import { OFDMA_PATTERNS } from '../../spec/u-sig/puncturing';
import { filledRu, unpunctured } from '../seating';
import { hasSig, isHe } from '../vector';
import { ifSent, setting, type Case } from './case';

export const PUNCTURING = BE_BASE.at('preamble puncturing');
const SIGNALLED_PUNCTURING = BE.at('U-SIG, Punctured Channel Indication');
const NO_PUNCTURING = setting('Puncture nothing', { punctured: [] });
const WIDEST_MHZ = { 2.4: 40, 5: 160, 6: 320 };

function* elrRules(of: Case): Generator<Finding> {
  const { band, uplink, bandwidth } = of.vector;
  if (of.knows('band', 'uplink') && band !== 2.4 && !uplink)
    yield error(
      'uplink',
      `In ${band} GHz, ELR is for the uplink only. Downlink ELR is for 2.4 GHz.`,
      motion(74),
      setting('Send it uplink', { uplink: true }),
    );
  if (of.knows('bandwidth') && bandwidth !== 20)
    yield error(
      'bandwidth',
      `An ELR PPDU is 20 MHz wide, not ${bandwidth}${ifSent(of, ', and is sent as such')}.`,
      motion(92),
      setting('Use 20 MHz', { bandwidth: 20 }),
    );
}

function* widthRules({ vector, knows }: Case): Generator<Finding> {
  const { band, bandwidth, ppdu } = vector;
  if (knows('band') && bandwidth > WIDEST_MHZ[band])
    yield error(
      'band',
      `The ${band} GHz band has channels of up to ${WIDEST_MHZ[band]} MHz.`,
      BE_BASE.at('channelization'),
      setting('Use 6 GHz', { band: 6 }),
    );
  const widest = ppdu === 'he-er-su' ? 20 : 160;
  if (isHe(vector) && bandwidth > widest)
    yield error(
      'bandwidth',
      `This HE PPDU is at most ${widest} MHz wide.`,
      AX.at('HE-SIG-A'),
      setting(`Use ${widest} MHz`, { bandwidth: widest }),
    );
}

function* puncturingRules(of: Case): Generator<Finding> {
  const { vector } = of;
  const { bandwidth, punctured, ppdu } = vector;
  const source = hasSig(vector) ? SIGNALLED_PUNCTURING : PUNCTURING;
  const outside = punctured.filter((channel) => channel >= channelCount(bandwidth));
  if (outside.length)
    yield error(
      'punctured',
      `${bandwidth} MHz has no ${numbered('channel', outside)}.`,
      source,
      setting('Drop it', { punctured: punctured.filter((channel) => !outside.includes(channel)) }),
    );
  if (outside.length === punctured.length) return;
  if (bandwidth < 80)
    yield error('punctured', 'A PPDU of 20 or 40 MHz cannot be punctured.', source, NO_PUNCTURING);
  else if (!unpunctured(vector).length)
    yield error(
      'punctured',
      `Every channel is punctured${ifSent(of, ', so all are sent')}.`,
      source,
      NO_PUNCTURING,
    );
  else if (isHe(vector))
    yield error('punctured', 'An HE SU PPDU cannot be punctured.', AX.at('HE-SIG-A'), NO_PUNCTURING);
  else if (ppdu === 'ofdma' || ppdu === 'tb') {
    for (const subblock of indices(subblockCount(bandwidth))) {
      const map = subblockPattern(vector, subblock);
      if (map === '0000' || OFDMA_PATTERNS.includes(map)) continue;
      const message = `80 MHz subblock ${subblock} is punctured as ${map}, which is not an OFDMA pattern.`;
      yield warning('punctured', message, ASSUMED.ofdmaPatterns, NO_PUNCTURING);
    }
  } else if (hasSig(vector) && !filledRu(vector)) {
    const message = `U-SIG has no code for this puncturing of a non-OFDMA PPDU of ${bandwidth} MHz${ifSent(of, ', so it is sent unpunctured')}.`;
    yield error('punctured', message, source, NO_PUNCTURING);
  }
}

function* primaryRules({ vector: { bandwidth, punctured, primary }, knows }: Case): Generator<Finding> {
  if (primary === null) return;
  const last = channelCount(bandwidth) - 1;
  if (primary > last)
    yield error(
      'primary',
      `The primary channel is ${primary}, but ${bandwidth} MHz ends at channel ${last}.`,
      PUNCTURING,
      setting('Use the lowest channel', { primary: null }),
    );
  else if (knows('punctured') && bandwidth >= 80 && punctured.includes(primary))
    yield error(
      'punctured',
      `Channel ${primary} is the primary channel, which cannot be punctured.`,
      PUNCTURING,
      setting(`Restore channel ${primary}`, { punctured: punctured.filter((other) => other !== primary) }),
    );
}

/** The band, the bandwidth, and which 20 MHz channels are sent. */
export function* channelRules(of: Case): Generator<Finding> {
  if (of.vector.ppdu === 'elr') return yield* elrRules(of);
  if (!of.knows('bandwidth')) return;
  yield* widthRules(of);
  if (of.knows('punctured')) yield* puncturingRules(of);
  if (of.knows('primary')) yield* primaryRules(of);
}
