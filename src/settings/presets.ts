import { DEFAULT_SETTINGS, type Settings } from "./schema";

const { nodes, steps, accuracy, paths } = DEFAULT_SETTINGS;

/** Sizes that go together. A preset leaves the seed and the choice of methods alone. */
export const PRESETS = {
  Fast: { nodes: Math.round(nodes / 2), steps: Math.round(steps / 2), accuracy: "fast", paths: paths / 10 },
  Standard: { nodes, steps, accuracy, paths },
  Precise: { nodes: 3 * nodes, steps: 3 * steps, accuracy: "precise", paths: 10 * paths },
} satisfies Record<string, Partial<Settings>>;
