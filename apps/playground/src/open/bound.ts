/** The highest iteration count that the search guesses. Keys are derived in JavaScript here, which is slow. */
export const MAX_GUESSED_ITERATIONS = 10_000;
