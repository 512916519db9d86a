import { count } from '../../../engine/core/words';
import { seatNewUser } from '../../../engine/wifi/labs/preamble/seating';
import { unusedOfUser } from '../../../engine/wifi/labs/preamble/unused';
import type { User } from '../../../engine/wifi/labs/preamble/user-params';
import { fileOf, useStore } from '../../../state/store';
import { PunctureControl } from '../../controls/puncture-control';
import { later } from '../../shell/later';
import { UserBadge } from '../../views/panel';
import type { LabView } from '../lab-view';
import { OpenData } from '../open-data';
import { PayloadContent, PayloadKind, TriggerBox } from './payload-controls';
import type { RecordingProps } from './recording';
import { Simulation, type SimulationProps } from './simulation';

type Props = SimulationProps | RecordingProps;

const Recording = later(() => import('./recording'));

const isRecording = (props: Props): props is RecordingProps => props.plot.kind === 'recording';

const Main = (props: Props) => (isRecording(props) ? <Recording {...props} /> : <Simulation {...props} />);

const userSummary = ({ staId, mcs, streams, size, index, dbw, bss }: User, position: number) => (
  <>
    <UserBadge position={position} />
    <span>
      {size === 'all' ? `STA ${staId}` : `${size}${dbw ? ' DRU' : ''} #${index}`}
      {bss === 2 && ', BSS 2'}
    </span>
    <span className="muted" title={count(streams, 'spatial stream')}>
      MCS {mcs}, {streams} SS
    </span>
  </>
);

const Extra = () => (
  <>
    {useStore(fileOf) && (
      <p className="muted">
        The receiver finds all that it needs in the recording. Only a TB PPDU may need its Trigger, and the
        primary channel.
      </p>
    )}
    <OpenData
      label="Open an IQ recording"
      about="SigMF, raw samples, .iq.tar, .wv, TDMS, WAV, .npy, .mat or CSV"
    />
  </>
);

export const view: LabView<Props> = {
  Main,
  Extra,
  controls: { punctured: PunctureControl, trigger: TriggerBox },
  lists: {
    users: {
      summary: userSummary,
      place: seatNewUser,
      unused: unusedOfUser,
      controls: { payload: PayloadKind, content: PayloadContent },
    },
  },
};
