import { chooseFile } from '../shell/choose-file';
import { Icon } from '../shell/icon';

export const OpenData = ({ label, about }: { label: string; about: string }) => (
  <div>
    <button
      className="button"
      onClick={() => chooseFile()}
      title={`${about}. You can also drop it on the page.`}
    >
      <Icon name="open" /> {label}
    </button>
  </div>
);

export const OpenLog = () => (
  <OpenData
    label="Open measured CIRs"
    about="A DecaRanging accumulator log, or CIRs as CSV, hex, JSON, a serial log, .npy, .mat or HDF5"
  />
);
