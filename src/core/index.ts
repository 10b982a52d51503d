export { resourcesOf } from "./resources.js";
export type { Group, Resource, Segment, SplitOptions } from "./resources.js";
export { split, splitAsync } from "./split.js";
