// Reads from a subclass's source whether its code needs the retriever itself as `this`, or a view.

/** A `#private` member in use, or the helper that TypeScript, Babel, SWC or esbuild compiles it to. */
const PRIVATE_MEMBER = /[\w)?]\.#[\p{L}_$]|_class_?private|_assertClassBrand|__private\w+\(this,/iu;

const sourceOf = (code: unknown): string =>
  typeof code === "function" ? Function.prototype.toString.call(code) : "";

/** Makes a test of whether the source of a class between `object` and the prototype `base` matches. */
function classTest(pattern: RegExp): (object: object, base: object) => boolean {
  const verdicts = new WeakMap<object, boolean>();
  return function matches(object, base): boolean {
    const type = Reflect.getPrototypeOf(object);
    if (type === null || type === base) return false;
    const verdict =
      verdicts.get(type) ?? (pattern.test(sourceOf(type.constructor)) || matches(type, base));
    verdicts.set(type, verdict);
    return verdict;
  };
}

/**
 * No view can read private members. If this test misses one, as after a minifier has renamed the
 * helper, the member throws its TypeError.
 */
export const mayHavePrivateMembers = classTest(PRIVATE_MEMBER);

/** Whether a subclass sets filters of its own, so that its calls differ even if nobody passes one. */
export const assignsFilter = classTest(/\b(?:this|self)\.(?:filter|where) ?=[^=]/);

/** Whether a field may be an arrow function over the retriever, whose `this` no view can replace. */
export function hasArrowFields(origin: object): boolean {
  return Object.values(Object.getOwnPropertyDescriptors(origin)).some(({ value }) =>
    /\b(?:this|super)\b/.test(sourceOf(value)),
  );
}
