import { calculate, FLOODS, MANY, withSites } from "../support/page.js";
import { spreadOf } from "../support/race.js";

const FEW = 10_000;
/** office.js sends results at most this often, so a turn that started sooner would wait for the one before. */
const FLUSH_MILLISECONDS = 500;
const FLOOD_ROUNDS = 3;

/** A side: separate cells on a page of their own, so that neither side collects the other's garbage. */
const cellsOn = (page, name) => ({
  open: async () => ({
    items: 1,
    async turn() {
      await page.waitForTimeout(FLUSH_MILLISECONDS);
      return { elapsed: 1000 * (await page.evaluate(calculate, { name, count: FEW })).milliseconds };
    },
    close() {},
  }),
});

const compareWithNothing = (report, site) =>
  site.withPage((idle) =>
    site.withPage((pricing) =>
      report.compare({
        job: "10,000 `BS.PRICE` cells, elapsed time",
        peer: "a function that does nothing",
        ours: cellsOn(pricing, "BS.PRICE"),
        theirs: cellsOn(idle, "NOTHING"),
        target: 1 / 1.5,
        clock: "elapsed",
        rounds: 11,
      }),
    ),
  );

async function measureFlood(report, site, cells, rounds) {
  const job = `100,000 \`${cells.name}\` cells in flight`;
  if (!report.wants(job)) return;
  const [blocks, floods] = [[], []];
  for (let round = 0; round < rounds; round++) {
    blocks.push(await site.longestBlock(cells));
    floods.push(await site.flood(cells));
  }
  report.figure({ job: `${job}: longest block by our code`, values: blocks, unit: "ms", most: 60 });
  report.figure({
    job: `${job}: peak memory of the page`,
    values: floods.map(({ megabytes }) => megabytes),
    unit: "MB",
    most: 300,
    note: `in Chromium ${parseInt(site.browser.version())}, with office.js, the scripted Excel and uncollected garbage`,
  });
  const whole = spreadOf(floods.map(({ milliseconds }) => milliseconds)).median;
  report.figure({
    job: `${job}: time against 50,000`,
    value: whole / (await site.flood(cells, MANY / 2)).milliseconds,
    unit: "×",
    most: 2.5,
    note: `${Math.round(whole)} ms in all; 2 is in proportion, 4 quadratic`,
  });
}

export default {
  name: "Cells through office.js, in Chromium with a scripted Excel",
  run: (report, { once }) =>
    withSites(["dist/web"], async (site) => {
      await compareWithNothing(report, site);
      for (const cells of FLOODS) await measureFlood(report, site, cells, once ? 1 : FLOOD_ROUNDS);
      const job = "100,000 cells of a function that does nothing: peak memory of the page";
      if (report.wants(job))
        report.figure({ job, value: (await site.flood({ name: "NOTHING" })).megabytes, unit: "MB" });
    }),
};
