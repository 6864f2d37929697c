// node bench/support/run-suite.js SUITE [FLAGS]: runs one suite that bench/run.js has built. The flags are JSON.
import { Report } from "./report.js";

const [name, json = "{}"] = process.argv.slice(2);
const flags = JSON.parse(json);
const { default: suite } = await import(`../../.cache/bench/${name}.js`);
const report = new Report(flags);
try {
  await suite.run(report, flags);
} catch (error) {
  report.fail(`The rest of ${name}`, error);
}
console.log(`## ${suite.name}\n\n${report.toMarkdown()}\n`);
// A job that failed may have left a worker or a browser open.
process.stdout.write("", () => process.exit(report.status));
