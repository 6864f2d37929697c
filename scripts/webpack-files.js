import { readFileSync } from "node:fs";
import webpack from "webpack";

/** A plugin that adds files to the build. `contents` gives them by name. */
export const emit = (contents) => (compiler) =>
  compiler.hooks.thisCompilation.tap("emit", (compilation) =>
    compilation.hooks.additionalAssets.tapPromise("emit", async () => {
      for (const [name, content] of Object.entries(await contents()))
        compilation.emitAsset(name, new webpack.sources.RawSource(content));
    }),
  );

/** The licence of the direction numbers that every bundle holds. */
export const sobolLicence = () => ({
  "sobol.LICENSE.txt": readFileSync(new URL("../src/engine/math/sobol.LICENSE.txt", import.meta.url)),
});
