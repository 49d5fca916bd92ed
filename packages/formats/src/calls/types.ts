// How the options of a call are typed. A literal is checked; a value that has widened to `string` is checked at run time.
import type { Format } from '../contract/format.ts';
import type { Encoded } from '../encoding/output.ts';
import type { Limits } from './options.ts';

/** `& {}` keeps the names in an editor's completions. */
type WidenedValue<Value> = Value extends string
  ? Value | (string & {})
  : Value extends number
    ? number
    : Value extends boolean
      ? boolean
      : Value extends Uint8Array | { describe: unknown } | ((...parts: never[]) => unknown)
        ? Value
        : { [Key in keyof Value]: WidenedValue<Value[Key]> };

/** Options as TypeScript sees them in `const options = { ... }`, where every literal has widened. */
type Widened<Options> = { [Key in keyof Options]: WidenedValue<Options[Key]> };

/** The options of a format that the caller passes in `formats`. */
type OwnOptions<Own> =
  Own extends Format<infer Recipe, infer Secrets> ? Omit<Recipe, 'format'> & Secrets & Encoded & Limits : never;

type Loosened<Options, Name> = string extends Name ? Widened<Options> : never;

/**
 * `Known` is the options of the built-in formats, and `Extra` what every call takes. `Name` and `Own` are inferred
 * from `format` and `formats`; with no `format`, `Name` is `string`.
 */
export type CallOptions<Known, Extra, Name, Own> = { readonly format?: Name; readonly formats?: readonly Own[] } & (
  | (Known & Extra)
  | (OwnOptions<Own> & Extra)
  | Loosened<(Known | OwnOptions<Own>) & Extra, Name>
);
