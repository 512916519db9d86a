import type { RoomConfig } from '../../../engine/uwb/room/lab';
import type { Inspected, Simulated } from '../../../engine/uwb/room/run';
import type { LabView } from '../lab-view';
import { OpenLog } from '../open-data';
import { roomLists } from '../room-lists';
import { Recording } from './recording';
import { Simulation } from './simulation';

export type SimulationProps = Simulated & { config: RoomConfig };
export type RecordingProps = Inspected & { config: RoomConfig };
export type Props = SimulationProps | RecordingProps;

const isRecording = (props: Props): props is RecordingProps => props.result.log !== null;

const Main = (props: Props) => (isRecording(props) ? <Recording {...props} /> : <Simulation {...props} />);

export const view: LabView<Props> = { Main, Extra: OpenLog, lists: roomLists };
