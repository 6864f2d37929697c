import { dirname, resolve } from "node:path";
import { build } from "esbuild";

/** Runs a module of src, and gives its exports and the files that they depend on. */
export async function exportsOf(file) {
  const { outputFiles, metafile } = await build({
    entryPoints: [file],
    absWorkingDir: dirname(file),
    bundle: true,
    external: ["highs"],
    format: "esm",
    platform: "node",
    metafile: true,
    write: false,
  });
  const values = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  return { values, files: Object.keys(metafile.inputs).map((input) => resolve(dirname(file), input)) };
}

/** A loader that puts a module's values in its place, and so leaves out the code that made them. */
export default async function valuesLoader() {
  const { values, files } = await exportsOf(this.resourcePath);
  for (const file of files) this.addDependency(file);
  return Object.entries(values)
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
    .join("\n");
}
