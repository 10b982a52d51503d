// A view is what `withFilter` gives: an object that has a retriever as its prototype, and filters of its
// own. This file makes a subclass's fields work with views and with concurrent calls.
import type { Calls } from "./calls.js";
import type { Limit } from "./options.js";

type Method = (...args: unknown[]) => unknown;

function setOwn(object: object, key: string, value: unknown): void {
  Object.defineProperty(object, key, {
    value,
    configurable: true,
    enumerable: true,
    writable: true,
  });
}

/** The fields that a caller has set on a view, or on the views that it was made from. */
export function keysSetOn(view: object, origin: object): string[] {
  if (view === origin || view === null) return [];
  return [...Object.keys(view), ...keysSetOn(Object.getPrototypeOf(view) as object, origin)];
}

/**
 * Arrow fields and bound methods have the original retriever as `this`, so on a view they would skip
 * its filters. This binds the methods to the view, and runs the arrow fields with its filters in the
 * async context. `skipped` names the fields that are no code of the subclass's.
 */
export function redirectFunctions(
  view: object,
  origin: object,
  skipped: readonly string[],
  calls: Calls,
  limits: Limit[],
): void {
  const prototype = Object.getPrototypeOf(origin) as object;
  const apply = (arrow: Method, self: unknown, args: unknown[]): unknown =>
    calls.runArrow(limits, () => arrow.apply(self, args));
  for (const key of Object.keys(origin)) {
    if (skipped.includes(key) || typeof Reflect.get(origin, key) !== "function") continue;
    Object.defineProperty(view, key, {
      configurable: true,
      get(): unknown {
        const own: unknown = Reflect.get(origin, key);
        if (typeof own !== "function") return own;
        const method: unknown = Reflect.get(prototype, key, origin);
        const isBound = typeof method === "function" && own.name === `bound ${method.name}`;
        return isBound ? method.bind(view) : new Proxy(own as Method, { apply });
      },
      set(this: object, value: unknown): void {
        setOwn(this, key, value);
      },
    });
  }
}

/**
 * Turns fields into accessors that read and set the current call's copy. This is done on the instance
 * and at the first call, since a subclass's class field would hide an accessor on the prototype.
 */
export function makeCallLocal(origin: object, keys: string[], calls: Calls): void {
  for (const key of keys) {
    if (Object.getOwnPropertyDescriptor(origin, key)?.get !== undefined) continue;
    let shared: unknown = Reflect.get(origin, key);
    const settingsNow = (): object | undefined => {
      const settings = calls.current?.settings;
      return settings && Object.hasOwn(settings, key) ? settings : undefined;
    };
    Reflect.defineProperty(origin, key, {
      configurable: true,
      get(): unknown {
        const settings = settingsNow();
        return settings ? Reflect.get(settings, key) : shared;
      },
      set(this: object, value: unknown): void {
        const settings = settingsNow();
        if (!Object.hasOwn(this, key)) return setOwn(this, key, value);
        if (settings === undefined) return void (shared = value);
        calls.noteSetting();
        Reflect.set(settings, key, value);
      },
    });
  }
}
