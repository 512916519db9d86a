import { useRef } from 'react';
import { count } from '../../../engine/core/words';
import type { UserSummary } from '../../../engine/wifi/rx/summary';
import { setView } from '../../../state/actions';
import { openFramesInCapture } from '../../../state/exports';
import { useViewIndex } from '../../../state/selection';
import { IconButton } from '../../shell/icon';
import { DataTable } from '../../views/data-table';
import { useExportable } from '../../views/export/registry';
import { Panel } from '../../views/panel';
import { Terms } from '../../views/terms';
import { fixed } from '../../views/units';
import { tallyOf } from '../../views/wifi/verdicts';
import { SaveFrames } from '../save-built';

const PAGE = 6;
const HEADS = ['MPDU', 'At octet', 'Octets', 'Receiver', 'Transmitter', 'FCS', 'Check'];

function hintOf(user: UserSummary, bitErrors?: number | null): string {
  const { all, good } = tallyOf([user]);
  return [
    `${fixed(good)} of ${fixed(all)} good, in a PSDU of ${count(user.octets ?? 0, 'octet')}.`,
    user.lostOctets && `${count(user.lostOctets, 'octet')} are in no MPDU.`,
    typeof bitErrors === 'number' && `Truth: ${bitErrors ? count(bitErrors, 'wrong bit') : 'no wrong bit'}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

interface Props {
  user?: UserSummary;
  /** Against what a simulation sent. */
  bitErrors?: number | null;
  /** Whether any PPDU or user has a frame to export. */
  hasFrames: boolean;
}

/** One user's MPDUs, a page at a time. */
export function Frames({ user, bitErrors, hasFrames }: Props) {
  const mpdus = user?.mpdus ?? [];
  const pages = Math.ceil(mpdus.length / PAGE);
  const page = useViewIndex('frames', pages);
  const turn = (by: number) => () => setView({ frames: String(page + by) });
  const holder = useRef<HTMLDivElement>(null);
  useExportable(holder, {
    label: 'All its MPDUs',
    table: () => ({
      head: ['Type', ...HEADS.slice(1)],
      rows: mpdus.map(({ type, offset, octets, ra, ta, fcs, fcsOk }) => [
        type,
        offset,
        octets,
        ra ?? '',
        ta ?? '',
        fcs,
        fcsOk ? 'Good' : 'Wrong',
      ]),
    }),
  });
  const mono = (text: string | null) => text && <span className="mono">{text}</span>;
  const rows = mpdus
    .slice(PAGE * page, PAGE * (page + 1))
    .map(({ type, offset, octets, ra, ta, fcs, fcsOk }, n) => [
      <Terms text={`${PAGE * page + n + 1}. ${type}`} />,
      fixed(offset),
      fixed(octets),
      mono(ra),
      mono(ta),
      mono(fcs),
      fcsOk ? 'Good' : <b className="problem">Wrong</b>,
    ]);
  const tools = (
    <>
      {pages > 1 && (
        <>
          <IconButton icon="back" label="Earlier frames" disabled={page === 0} onClick={turn(-1)} />
          <IconButton icon="forward" label="Later frames" disabled={page === pages - 1} onClick={turn(1)} />
        </>
      )}
      {hasFrames && (
        <>
          <button
            className="button quiet"
            onClick={openFramesInCapture}
            title="Dissect every decoded frame in the capture lab"
          >
            Open in Capture
          </button>
          <SaveFrames about="every decoded frame" />
        </>
      )}
    </>
  );
  return (
    <Panel
      title="Decoded frames"
      hint={user && user.evmDb !== null ? hintOf(user, bitErrors) : 'None'}
      tools={tools}
    >
      <div ref={holder}>{rows.length > 0 && <DataTable label="MPDUs" heads={HEADS} rows={rows} />}</div>
    </Panel>
  );
}
