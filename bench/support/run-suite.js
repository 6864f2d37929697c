// node bench/support/run-suite.js SUITE: runs one suite that bench/run.js has built.
import { report } from "./report.js";

const { default: suite } = await import(`../../.cache/bench/${process.argv[2]}.js`);
console.log(`\n${suite.name}`);
await suite.run(report);
