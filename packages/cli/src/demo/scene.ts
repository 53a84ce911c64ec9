/** Draws one step of an animation. Step 0 is a good still. */
export type Scene = (step: number) => Promise<void>;

/** Made-up readings from 0 to 1. */
export const wave = (x: number) => 0.5 + 0.32 * Math.sin(x / 4) + 0.18 * Math.sin(x / 1.7);
