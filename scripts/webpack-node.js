import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import webpack from "webpack";
import { emit, sobolLicence } from "./webpack-files.js";
import { lazyLayers } from "./webpack-layers.js";
import { licences } from "./webpack-licences.js";

const path = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url));

/** The package that programs import, with its worker and its command. Every library is bundled into it. */
export const node = {
  name: "node",
  mode: "production",
  context: path("."),
  stats: "errors-warnings",
  target: "node20",
  // A layer each, or modules that two entries share would stay apart and call each other through getters, at half the speed.
  entry: {
    index: { import: "./src/index.ts", layer: "index" },
    worker: { import: "./src/node/worker.ts", layer: "worker" },
    cli: { import: "./src/cli/main.ts", layer: "cli" },
  },
  resolve: { extensions: [".ts", ".js"] },
  experiments: { outputModule: true },
  output: { path: path("dist/node"), filename: "[name].js", module: true, library: { type: "module" }, clean: true },
  module: {
    rules: [{ test: /\.ts$/, loader: "esbuild-loader", options: { target: "es2022" } }, ...lazyLayers],
    // These find files beside the built script when it runs, so webpack leaves them as written.
    parser: { javascript: { url: false, worker: false, importMeta: false } },
  },
  optimization: { minimize: false },
  plugins: [
    new webpack.BannerPlugin({ banner: "#!/usr/bin/env node", raw: true, include: "cli.js" }),
    emit(() => ({ "highs.wasm": readFileSync(path("node_modules/highs/build/highs.wasm")) })),
    licences,
    emit(sobolLicence),
  ],
};
