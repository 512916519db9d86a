import { error, info, warning, type Finding } from '../../../core/finding';
import { InputError } from '../../../core/input-error';
import { count, numbered } from '../../../core/words';
import { Window, type ByteSource, type OnProgress } from '../../../files/bytes';
import { walkPackets } from '../../../files/capture/containers';
import { Framing } from '../../../files/capture/framing';
import { newPage, PAGE_FRAMES, valueOf, type Capture, type Page } from '../../../files/capture/pages';
import { MAX_CAPTURE_FRAMES, MAX_FRAME_OCTETS, refuseIfTooLarge } from '../../../files/limits';
import { ASSUMED as FILES } from '../../../files/sources';
import { ASSUMED } from '../../spec/radiotap/sources';
import { emptySummary, summarize } from './summary';

/** Frames that are looked at together mostly lie together. */
const READ_AHEAD_BYTES = 2 ** 16;

export function readCapture(
  name: string,
  source: ByteSource,
  container: 'pcap' | 'pcapng',
  onProgress?: OnProgress,
): Capture {
  refuseIfTooLarge(name, source.size, 'capture');
  const pages: Page[] = [];
  const [summary, framing] = [emptySummary(), new Framing()];
  const foreignLinks = new Set<number>();
  let [frameCount, foreign] = [0, 0];
  let page: Page;

  const { damage, epochS } = walkPackets(
    source,
    container,
    (record) => {
      const n = frameCount++ % PAGE_FRAMES;
      if (frameCount > MAX_CAPTURE_FRAMES)
        throw new InputError(
          `${name} has more than the limit of ${count(MAX_CAPTURE_FRAMES, 'frame')}. Split it, as with editcap -c.`,
        );
      if (!n) pages.push((page = newPage()));
      summarize(summary, framing, record);
      if (framing.holds === 'foreign') {
        foreign++;
        if (record.link >= 0 && foreignLinks.size < 4) foreignLinks.add(framing.linkType);
      }
      page.offset[n] = record.offset;
      page.timeNs[n] = record.timeNs;
      page.length[n] = record.length;
      page.originalLength[n] = Math.max(record.length, record.originalLength);
      page.link[n] = record.link;
      page.type[n] = summary.type;
      page.phy[n] = summary.phy;
      page.fcs[n] = summary.fcs;
      page.bandwidthMhz[n] = summary.bandwidthMhz;
      page.mcs[n] = summary.mcs;
      page.bssColor[n] = summary.bssColor;
      page.ra[n] = summary.ra;
      page.ta[n] = summary.ta;
    },
    onProgress,
  );

  if (foreignLinks.size && foreign === frameCount)
    throw new InputError(
      `${name} has ${numbered('link type', [...foreignLinks])}${foreignLinks.has(1) ? ' (Ethernet)' : ''}. It must be 802.11, bare (105) or under radiotap (127), PPI (192), Prism (119) or AVS (163), as a capture in monitor mode is.`,
    );
  const findings: Finding[] = [];
  if (damage)
    findings.push(
      error(
        'file',
        `${damage}. That is frame ${frameCount + 1}; the ${count(frameCount, 'frame')} before it can be read.`,
        FILES.damage,
      ),
    );
  else if (!frameCount) findings.push(warning('file', 'The capture holds no frame.', FILES.damage));
  if (foreign)
    findings.push(
      info('file', `Not 802.11, and only numbered: ${count(foreign, 'frame')}.`, ASSUMED.writers),
    );

  const window = new Window(source, MAX_FRAME_OCTETS, READ_AHEAD_BYTES);
  const bytesOf = (frame: number) => {
    const length = valueOf({ pages }, 'length', frame);
    const at = window.seek(valueOf({ pages }, 'offset', frame), length);
    return window.bytes.slice(at, at + length);
  };
  return { kind: 'capture', name, container, frameCount, epochS, pages, bytesOf, findings };
}
