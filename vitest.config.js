import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    // The limits are there to end a hang. Speed is the benchmark's business.
    globalSetup: "test/browser/browser.js",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Node loads the build itself, as it does for a user.
    server: { deps: { external: [/\/dist\/node\//] } },
  },
});
