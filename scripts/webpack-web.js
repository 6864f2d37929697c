import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { EsbuildPlugin } from "esbuild-loader";
import HtmlPlugin from "html-webpack-plugin";
import CssPlugin from "mini-css-extract-plugin";
import webpack from "webpack";
import { emit, sobolLicence } from "./webpack-files.js";
import { lazyLayers } from "./webpack-layers.js";
import { licences } from "./webpack-licences.js";
import { exportsOf } from "./webpack-values.js";

const path = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url));

function icons() {
  const names = readdirSync(path("assets")).filter((name) => name.endsWith(".png"));
  return Object.fromEntries(names.map((name) => [`assets/${name}`, readFileSync(path(`assets/${name}`))]));
}

/** Runs the formulas' declarations to describe them to Excel. */
async function metadata() {
  const { values } = await exportsOf(path("src/host/excel/metadata.ts"));
  return { "functions.json": JSON.stringify(values.default) };
}

/** Loaded only for this build, since it bundles the declarations and computes every example. */
const help = async () => (await import("./reference/help.js")).helpFiles();

const site = ({ name, entry, page, rules = [], plugins = [], optimization }) => ({
  name,
  mode: "production",
  context: path("."),
  stats: "errors-warnings",
  resolve: { extensions: [".ts", ".tsx", ".js"] },
  target: ["web", "es2020"],
  entry,
  cache: {
    type: "filesystem",
    cacheDirectory: path(".cache/webpack"),
    buildDependencies: { config: [path("scripts/webpack-web.js")] },
  },
  // A browser never pairs a new page with a chunk or a worker that it cached from an older release.
  output: {
    path: path(`dist/${name}`),
    filename: "[name].js?[contenthash:8]",
    chunkFilename: "[name].[contenthash:8].js",
    clean: true,
  },
  module: {
    rules: [
      { test: /\.tsx?$/, loader: "esbuild-loader", options: { target: "es2022" } },
      { test: /\.css$/, use: [CssPlugin.loader, "css-loader"] },
      ...rules,
    ],
  },
  plugins: [
    new HtmlPlugin({ template: page, filename: page.split("/").pop(), scriptLoading: "blocking" }),
    new CssPlugin({ filename: "[name].css?[contenthash:8]", chunkFilename: "[name].[contenthash:8].css" }),
    emit(icons),
    licences,
    emit(sobolLicence),
    // HiGHS's loader has a branch for Node, and would otherwise carry the path that it was built from.
    new webpack.IgnorePlugin({ resourceRegExp: /^node:/, contextRegExp: /highs/ }),
    new webpack.DefinePlugin({ "import.meta.url": "self.location.href" }),
    ...plugins,
  ],
  optimization: { minimizer: [new EsbuildPlugin({ target: "es2020", css: true })], ...optimization },
  // A test holds the size of what Excel loads.
  performance: false,
});

/** The add-in: one page for the formulas and the pane. */
export const web = site({
  name: "web",
  entry: { taskpane: "./src/taskpane/main.ts" },
  page: "src/taskpane/taskpane.html",
  rules: [
    ...lazyLayers,
    { test: path("src/functions/formula-names.ts"), enforce: "post", loader: path("scripts/webpack-values.js") },
  ],
  plugins: [emit(metadata), emit(help)],
  optimization: {
    splitChunks: {
      cacheGroups: {
        default: false,
        defaultVendors: false,
        // The page and its workers both hold the first formulas, and this way Excel fetches them once.
        engine: {
          name: "engine",
          filename: "engine.[contenthash:8].js",
          chunks: ({ name }) => name === "taskpane" || name === "worker",
          minChunks: 2,
          enforce: true,
        },
        // The other formulas, once for the cells, the workers and the tabs.
        later: {
          name: "later",
          test: /[\\/]src[\\/](cells|engine|functions|tables)[\\/]/,
          chunks: ({ name }) => ["catalogue", "charts", "formulas"].includes(name),
          enforce: true,
        },
      },
    },
  },
});

/** The workbook for a browser. Univer is most of it, and analysing Univer would take most of the build's time. */
export const preview = site({
  name: "preview",
  entry: { preview: "./src/preview/main.ts" },
  page: "src/preview/index.html",
  // All that Univer imports on demand is 4 MB of hyphenation patterns, which a sheet never asks for.
  rules: [{ test: /@univerjs.engine-render/, parser: { import: false } }],
  optimization: {
    concatenateModules: false,
    innerGraph: false,
    splitChunks: {
      cacheGroups: {
        default: false,
        defaultVendors: false,
        univer: { name: "univer", test: /node_modules/, chunks: (chunk) => chunk.name === "preview" },
      },
    },
  },
});
