/**
 * Rules that give the surface's fit, which is loaded on first use, its own copy of the mathematics that it imports.
 * A module that it shared with the engine would be reached through getters by both, and the engine's loops would slow.
 * Refusals are told by their class, so there is one of that.
 */
export const lazyLayers = [
  { test: /surface.fit.fit\.ts$/, layer: "surface-fit" },
  { test: /src.refusal\.ts$/, layer: "refusal" },
];
