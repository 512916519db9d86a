import { memo } from 'react';
import { isOutline } from '../../../engine/core/lab';
import type { RoomConfig } from '../../../engine/uwb/room/lab';
import type { outline } from '../../../engine/uwb/room/outline';
import type { Inspected, Simulated } from '../../../engine/uwb/room/run';
import { IsPending, useWhole } from '../../views/pending';
import type { LabView, ViewProps } from '../lab-view';
import { OpenLog } from '../open-data';
import { roomLists } from '../room-lists';
import { Recording } from './recording';
import { Simulation } from './simulation';

export type SimulationProps = Simulated & { config: RoomConfig };
export type RecordingProps = Inspected & { config: RoomConfig };
export type Props = SimulationProps | RecordingProps;
export type OutlineProps = ViewProps<typeof outline>;

const isRecording = (props: Props): props is RecordingProps => props.result.log !== null;

const KeptRecording = memo(Recording);

function Main(props: Props | OutlineProps) {
  const whole = useWhole<Props>(props);
  if (whole && !isRecording(whole))
    return <Simulation own={props as SimulationProps | OutlineProps} whole={whole} />;
  if (!whole && !(props as OutlineProps).plot.isOfFile) return <Simulation own={props as OutlineProps} />;
  return (
    <IsPending value={isOutline(props)}>
      {whole ? (
        <KeptRecording {...whole} />
      ) : (
        <p className="bar muted">The recording is still to be surveyed.</p>
      )}
    </IsPending>
  );
}

export const view: LabView<Props | OutlineProps> = { Main, Extra: OpenLog, lists: roomLists };
