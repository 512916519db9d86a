import { pasteTrigger } from '../../../state/words';
import { TextInput } from '../../controls/text-input';

export const PasteTrigger = () => (
  <div className="control">
    <span className="caption">Take the allocation from a Trigger</span>
    <TextInput
      label="Trigger frame in hex"
      className="mono"
      placeholder="Paste hex, then Enter"
      value=""
      onCommit={pasteTrigger}
    />
  </div>
);
