import { readFileSync } from "node:fs";
import { basename } from "node:path";
import webpack from "webpack";

/** A plugin that adds files to the build. `contents` gives them by name. */
export const emit = (contents) => (compiler) =>
  compiler.hooks.thisCompilation.tap("emit", (compilation) =>
    compilation.hooks.additionalAssets.tapPromise("emit", async () => {
      for (const [name, content] of Object.entries(await contents()))
        compilation.emitAsset(name, new webpack.sources.RawSource(content));
    }),
  );

/** Files of the HiGHS package that ship beside its script, as highs.wasm and highs.LICENSE.txt. */
export const highsFiles =
  (...files) =>
  () =>
    Object.fromEntries(
      files.map((file) => [
        basename(file).replace("LICENSE", "highs.LICENSE.txt"),
        readFileSync(new URL(`../node_modules/highs/${file}`, import.meta.url)),
      ]),
    );

/** The licence of the direction numbers that every bundle holds. */
export const sobolLicence = () => ({
  "sobol.LICENSE.txt": readFileSync(new URL("../src/engine/math/sobol.LICENSE.txt", import.meta.url)),
});
