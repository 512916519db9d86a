// Every runtime has it, and the engine's library does not declare it.
declare const TextEncoder: new () => { encode(text: string): Uint8Array };

export const utf8Of = (text: string) => new TextEncoder().encode(text);
