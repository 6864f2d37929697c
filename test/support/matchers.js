import { expect } from "vitest";

expect.extend({
  toBeWithin: (received, tolerance, expected) => ({
    pass: typeof received === "number" && Math.abs(received - expected) <= tolerance,
    message: () => `expected ${JSON.stringify(received)} to be within ${tolerance} of ${expected}`,
  }),
});
