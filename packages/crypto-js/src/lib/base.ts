// crypto-js's object model. A type is a plain object: `extend` makes a subtype, and `create` an instance.

// biome-ignore lint/suspicious/noExplicitAny: each subtype's `init` takes arguments of its own.
type Arguments = any[];

export interface Base {
  $super: Base;
  /** Also a constructor, which is why no `init` here is written as a method. */
  init(...args: Arguments): void;
  extend(overrides?: object): this;
  create(...args: Arguments): this;
  mixIn(properties: object): void;
  clone(): this;
}

function mixIn(target: object, properties: object | undefined): void {
  // Unlike Object.assign, this cannot be made to replace the prototype by options that came from JSON.
  for (const name of Object.keys(properties ?? {})) {
    if (name !== '__proto__') (target as Record<string, unknown>)[name] = (properties as Record<string, unknown>)[name];
  }
}

/**
 * A child of `parent` that will have no instances of its own, such as an instance or a set of options.
 * Engines slow down every object that is some function's `prototype`, so only `extend` goes that far.
 */
export function derive<Parent extends Base>(parent: Parent, properties?: object): Parent {
  const child: Parent = Object.create(parent);
  if (properties) mixIn(child, properties);
  child.init = inheritedInit(parent);
  child.$super = parent;
  return child;
}

function inheritedInit(parent: Base): Base['init'] {
  return function (this: Base, ...args) {
    parent.init.apply(this, args);
  };
}

export const Base = {
  extend(overrides) {
    const subtype: Base = Object.create(this);
    if (overrides) subtype.mixIn(overrides);
    if (subtype.init === this.init) subtype.init = inheritedInit(this);
    subtype.init.prototype = subtype;
    subtype.$super = this;
    return subtype;
  },
  create(...args) {
    const instance = derive(this);
    this.init.apply(instance, args);
    return instance;
  },
  init() {},
  mixIn(properties) {
    mixIn(this, properties);
  },
  clone() {
    return derive(Object.getPrototypeOf(this), this);
  },
} as Base;

/** `parent.extend(members)`, with types. */
export const subtype = <Type extends Base>(parent: Base, members: Partial<Type> & ThisType<Type>): Type =>
  parent.extend(members) as Type;

/** An instance without the own `init` and `$super` that `create` adds, and that show in JSON. */
export const construct = <Type extends Base>(type: Type, ...args: unknown[]): Type =>
  new (type.init as unknown as new (...args: unknown[]) => Type)(...args);

/** Options that inherit their defaults. */
export type Options<Values> = Base & Values;

export const defaults = <Values extends object>(values: Values, parent: Base = Base): Options<Values> =>
  parent.extend(values) as Options<Values>;
