/** The highest iteration count that the search guesses. It keeps a failed search short on a phone. */
export const MAX_GUESSED_ITERATIONS = 10_000;
