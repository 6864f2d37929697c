import { DEFAULT_SETTINGS } from "../../settings/schema";
import { type ChartView, spread } from "../charts/chart";
import { figure } from "../figures";

/** In standard deviations. The oscillation is two nodes long, so only a close view shows it. */
const REACH = 0.15;
const SPOTS = 81;
/** The default steps are short enough to all but hide the oscillation, so the chart opens on longer ones. */
const STEP_SHARES: Readonly<Record<string, number>> = {
  "Half of those set": 1 / 2,
  "As set": 1,
  "A quarter of those set": 1 / 4,
};

export const gammaRinging: ChartView = {
  title: "Gamma and Rannacher steps",
  dependsOn: ["Grid"],
  choice: { label: "Time steps", values: Object.keys(STEP_SHARES) },
  async compute(bench, choice) {
    const { strike, vol, years } = bench.study;
    const reach = Math.min(0.5, REACH * vol * Math.sqrt(years)) * strike;
    const spots = spread(strike - reach, strike + reach, SPOTS);
    const steps = Math.ceil(bench.settings.steps * STEP_SHARES[choice]);
    const count = bench.settings.rannacher || DEFAULT_SETTINGS.rannacher;
    const [plain, damped] = await Promise.all(
      [0, count].map((rannacher) =>
        bench.column("AMER.PSOR", { spots, settings: { steps, rannacher }, options: { show: "gamma" } }),
      ),
    );
    const gap = Math.max(
      ...plain.map((gamma, index) => (gamma === null || damped[index] === null ? 0 : Math.abs(gamma - damped[index]))),
    );
    return {
      x: { title: "Spot", values: spots },
      y: { title: "Gamma" },
      series: [
        { label: "No Rannacher steps", values: plain, color: 2 },
        { label: `${count} Rannacher ${count === 1 ? "step" : "steps"}`, values: damped, color: 0 },
      ],
      marks: [{ x: strike, label: "Strike" }],
      finding: `On ${steps} time steps, leaving the Rannacher steps out moves gamma by up to ${figure(gap, 2)}. Crank-Nicolson rings after a kink, and longer steps ring more.`,
    };
  },
};
