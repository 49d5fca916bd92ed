// Takes the place of natives.ts in browsers. With `false` in the `browser` field, Vite would warn at every use.
export const natives = undefined;
