import type { Props } from './view';

export const Airtime = ({ result }: Props) => result.frameCount < 0 && <p />;
