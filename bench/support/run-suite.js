// node bench/support/run-suite.js SUITE [FLAGS]: runs one suite that bench/run.js has built. The flags are JSON.
import { Report } from "./report.js";

const [name, json = "{}"] = process.argv.slice(2);
const flags = JSON.parse(json);
const { default: suite } = await import(`../../.cache/bench/${name}.js`);
const report = new Report(flags.only);
console.log(`\n## ${suite.name}\n`);
try {
  await suite.run(report, flags);
} catch (error) {
  if (!error.isMissingPeer) throw error;
  console.error(`Skipping the rest of ${name}. ${error.message}`);
} finally {
  console.log(report.toMarkdown());
  console.error(`(${name} took ${Math.round(process.uptime())} s)`);
}
