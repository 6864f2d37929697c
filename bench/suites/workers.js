import { contractColumns, timeFormula } from "../support/measure.js";
import { everydayOptions } from "../support/options.js";

export default {
  name: "Workers",
  async run(report) {
    const options = everydayOptions(5000);
    const timeOn = async (workers) =>
      (await timeFormula("AMER.PSOR", (pass) => contractColumns(options, pass), { workers, repeats: 4 })).time;
    const theirs = await timeOn(1);
    report.compare({
      job: "5,000 AMER.PSOR rows on two workers, a row",
      peer: "one worker",
      ours: await timeOn(2),
      theirs,
      target: 1.7,
    });
  },
};
