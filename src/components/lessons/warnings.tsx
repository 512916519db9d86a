import { Icon } from '../shell/icon';

export const Warnings = ({ warnings }: { warnings: string[] }) => (
  <div className="warnings" role="status">
    {warnings.map((text) => (
      <p key={text}>
        <Icon name="warning" /> <span>{text}</span>
      </p>
    ))}
  </div>
);
