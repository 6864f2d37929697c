import { expect, test } from "vitest";
import { viewsOf } from "../../src/taskpane/chain/views.ts";

/** At a vol of 20%, quoted that many standard deviations either side of a forward of 100. */
const smile = (years, reach) => ({
  label: `${years} years`,
  years,
  forward: 100,
  points: [-reach, 0, reach].map((place) => ({
    type: place > 0 ? "call" : "put",
    strike: 100 * Math.exp(0.2 * place * Math.sqrt(years)),
    vol: 0.2,
  })),
});

test("one expiry with far wider strikes leaves the others most of the comparison", async () => {
  const views = viewsOf({ smiles: [smile(0.02, 0.3), smile(0.25, 0.3), smile(5, 2)], terms: [] });
  const { x, series } = await views.at(-1).compute(undefined, "Standard deviations");
  for (const { values } of series) expect(values.filter(Boolean).length / x.values.length).toBeGreaterThan(0.7);
});
