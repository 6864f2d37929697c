import { writeFileSync } from "node:fs";
import { Command, InvalidArgumentError } from "commander";
// Not the package's main file, which would bundle Microsoft's usage reporting.
import { parseNumber } from "office-addin-cli/lib/parse";
import packageJson from "../../package.json";
import { FORMULAS } from "../functions/catalogue";
import { ADD_IN_PORT, localUrl } from "../host/site-map";
import { printResult } from "./eval";
import { codeOf, Failure } from "./failure";
import { type ManifestOptions, manifestXml, MOST_REVISIONS } from "./manifest";
import { PREVIEW_PORT, type PreviewOptions, startPreview } from "./preview";
import { writeSite } from "./site";
import { start, stop } from "./start";

const HIGHEST_PORT = 65_535;

const wholeNumber =
  (most: number, advice: string) =>
  (text: string): number => {
    // Alone, Office's reader would take "7400x" and "7400.5" too.
    const value = /^\d+$/.test(text) ? parseNumber(text)! : Infinity;
    if (value <= most) return value;
    throw new InvalidArgumentError(`Use a whole number up to ${most}; ${advice}.`);
  };

const readPort = wholeNumber(HIGHEST_PORT, "0 picks a free port");

const REVISION = [
  "--revision <number>",
  "raises the version, as Excel needs for any change to a manifest",
  wholeNumber(MOST_REVISIONS, "each upload needs a higher one than the last"),
] as const;
const NAMESPACE = ["--namespace <prefix>", "a prefix for every formula in Excel, as in =PREFIX.BS.PRICE"] as const;
const NO_OPEN = ["--no-open", "print the preview's address without opening a browser"] as const;

const EVAL_HELP = `
Arguments come in the formula's order. "" omits one, and @file is a range read
from a CSV or TSV file. Exits with 1 if the whole result is an error.

Examples:
  optionsheet eval BS.PRICE call 100 100 1 5% 20%
  optionsheet eval BS.PRICE put 100 @strikes.csv 1 -0.005 0.2 "" "" "show=price,note"
`;

const program = new Command("optionsheet")
  .description(packageJson.description)
  .version(packageJson.version, "-v, --version")
  .enablePositionalOptions()
  .showHelpAfterError('Run "optionsheet --help" to see the commands.');

program
  .command("eval")
  .description("print a formula's result as CSV")
  .argument("<name>", FORMULAS.map((formula) => formula.name).join(", "))
  .argument("[arguments...]", "values, or @file for a range")
  // After the name, -0.5% is a rate and not a flag.
  .passThroughOptions()
  .addHelpText("after", EVAL_HELP)
  .action((name: string, words: string[]) => printResult(name, words));

program
  .command("start")
  .description("open the add-in in Excel, or the preview where there is no Excel")
  .option("--port <number>", `the port (default: ${ADD_IN_PORT} for Excel, ${PREVIEW_PORT} for the preview)`, readPort)
  .option(...NAMESPACE)
  .option("--web", "serve the add-in for Excel on the web, and say how to upload its manifest")
  .option(...NO_OPEN)
  .action(start);

program.command("stop").description("undo start: end its server and take the add-in out of Excel").action(stop);

program
  .command("preview")
  .description("serve a workbook with the formulas and the pane to your browser")
  .option("--port <number>", "the port", readPort, PREVIEW_PORT)
  .option(...NO_OPEN)
  .action(async (options: PreviewOptions) => void (await startPreview(options)));

program
  .command("site")
  .description("write the files to host for a desk, with their manifest")
  .requiredOption("--url <address>", "the HTTPS address that their folder will have")
  .requiredOption("--output <folder>", "where to write them; an earlier release's files stay")
  .option(...NAMESPACE)
  .option(...REVISION)
  .action(writeSite);

program
  .command("manifest")
  .description('print the manifest alone, for a site that "optionsheet site" wrote')
  .option("--url <address>", "the HTTPS address of their folder", localUrl(ADD_IN_PORT))
  .option(...NAMESPACE)
  .option(...REVISION)
  .option("--output <file>", "write it to a file")
  .action(({ output, ...options }: ManifestOptions & { output?: string }) => {
    const xml = manifestXml(options);
    if (output === undefined) process.stdout.write(xml);
    else writeFileSync(output, xml);
  });

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on("error", (thrown) => {
  if (codeOf(thrown) !== "EPIPE") throw thrown;
});

program.parseAsync().catch((thrown: Error) => {
  // A system error names its file and cause. Anything else is our fault, and its stack is worth reporting.
  console.error(thrown instanceof Failure || "syscall" in thrown ? thrown.message : thrown);
  process.exitCode = 1;
});
