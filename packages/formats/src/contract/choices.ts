// The search space is built from choices, each with a cost: how many bits less likely it is than the usual one.

export type Settings = Readonly<Record<string, string | number | boolean | undefined>>;

export interface Choice {
  readonly cost: number;
  /** Keys of a recipe. */
  readonly settings: Settings;
}

export type Choices = readonly Choice[];

export const fixed = (settings: Settings, cost = 0): Choices => [{ cost, settings }];

/** The values of one key of a recipe, with their costs. */
export const named = (key: string, costs: Readonly<Record<string, number>>): Choices =>
  Object.entries(costs).map(([value, cost]) => ({ cost, settings: { [key]: value } }));

export const numbered = (key: string, costs: Readonly<Record<number, number>>): Choices =>
  Object.entries(costs).map(([value, cost]) => ({ cost, settings: { [key]: Number(value) } }));

export const when = (condition: unknown, choices: Choices): Choices => (condition ? choices : []);

export const either = (...lists: Choices[]): Choices => lists.flat();

/** Combinations that are this unlikely are left out. */
const MAX_COST = 17;

/** Every way to take one choice from each list. */
export function combine(...lists: Choices[]): Choices {
  return lists.reduce((all, list) =>
    all.flatMap((first) =>
      list
        .filter(({ cost }) => first.cost + cost <= MAX_COST)
        .map(({ cost, settings }) => ({ cost: first.cost + cost, settings: { ...first.settings, ...settings } })),
    ),
  );
}
