export const dbOfPower = (power: number) => 10 * Math.log10(power);
export const powerOfDb = (db: number) => 10 ** (db / 10);
export const amplitudeOfDb = (db: number) => 10 ** (db / 20);
