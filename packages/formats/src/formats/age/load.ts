// Apart from keys.ts, so that no public declaration mentions a package whose types are ES modules only.
import type * as Age from 'age-encryption';

/** On first use, because its curves take longer to load than the rest of this library. */
export const loadAge = (): Promise<typeof Age> => import('age-encryption');
