/** 20 MHz channels from the lowest, numbered from 0. */
export function ChannelPattern({ pattern }: { pattern: number[] }) {
  return (
    <span className="channel-pattern" role="img" aria-label={`Channels sent: ${pattern.join('')}`}>
      {pattern.map((sent, channel) => (
        <span key={channel} data-sent={sent}>
          {channel}
        </span>
      ))}
    </span>
  );
}
