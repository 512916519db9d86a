// The kernels import this file too, so it must stay valid AssemblyScript.

/** Steps for an LLR of 1. Fewer lose the weak bits of faded QAM, and more saturate too soon. */
export const STEPS_PER_LLR = 7;

export const MAX_STEPS = 127;

/** An LLR is weak below 2 to this power. */
export const WEAK_EXPONENT = 2;

/** The scale moves by at most this many factors of two, up or down. */
export const MAX_OCTAVES = 40;

export const FLOAT_EXPONENT_BIAS = 127;
