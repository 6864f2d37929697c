import { contractColumns } from "../support/measure.js";
import { everydayOptions } from "../support/options.js";
import { formula } from "../support/sides.js";

export default {
  name: "Workers",
  async run(report) {
    const options = everydayOptions(2000);
    const on = (workers) => formula("AMER.PSOR", (pass) => contractColumns(options, pass), { workers });
    await report.compare({
      job: "2,000 `AMER.PSOR` rows on two workers, elapsed time a row",
      peer: "one worker",
      ours: on(2),
      theirs: on(1),
      target: 1.7,
      clock: "elapsed",
    });
  },
};
