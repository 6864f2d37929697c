import { fileURLToPath } from "node:url";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

const typescript = { test: /\.tsx?$/, loader: "esbuild-loader", options: { target: "es2022" } };
const common = {
  mode: "production",
  context: path("."),
  stats: "errors-warnings",
  resolve: { extensions: [".ts", ".tsx", ".js"] },
};

/** The package that programs import, with its worker and its command. */
const node = {
  ...common,
  name: "node",
  target: "node20",
  entry: { index: "./src/index.ts", worker: "./src/node/worker.ts" },
  experiments: { outputModule: true },
  output: { path: path("dist/node"), filename: "[name].js", module: true, library: { type: "module" }, clean: true },
  // These find files beside the built script when it runs, so webpack leaves them as written.
  module: { rules: [typescript], parser: { javascript: { url: false, worker: false, importMeta: false } } },
  optimization: { minimize: false },
};

export default [node];
