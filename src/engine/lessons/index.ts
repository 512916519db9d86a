import { SENSING_LESSONS } from './sensing';
import { WIFI_LESSONS } from './wifi';

export const LESSONS = [...WIFI_LESSONS, ...SENSING_LESSONS];
