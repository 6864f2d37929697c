import { noAnswer } from "../../refusal";
import { type ChartView, constant, GREY, spread } from "../charts/chart";
import { figure } from "../figures";

export const omegaIterations: ChartView = {
  title: "Iterations against omega",
  dependsOn: ["Grid"],
  async compute(bench) {
    const { omega } = bench.settings;
    const options = { show: "iterations" };
    const automatic = await bench.value("AMER.PSOR", { settings: { omega: "auto" }, options });
    if (automatic === 0)
      throw noAnswer(
        "PSOR has nothing to iterate on unless the option can be exercised at any time. Study an American one.",
      );
    const omegas = spread(1, 1.95, 20, ...(omega === "auto" ? [] : [omega]));
    const tables = await Promise.all(
      omegas.map((value) => bench.table("AMER.PSOR", { settings: { omega: value }, options })),
    );
    const sweeps = tables.map(([[cell]]) => (typeof cell === "number" ? cell : null));
    const fewest = Math.min(...sweeps.map((count) => count ?? Infinity));
    const best = omegas[sweeps.indexOf(fewest)];
    return {
      x: { title: "Omega", values: omegas },
      y: { title: "Iterations a time step" },
      series: [
        { label: "Fixed omega", values: sweeps, look: "dotted" },
        { label: "Omega on auto", values: constant(omegas, automatic), look: "dashed", color: GREY },
      ],
      marks: omega === "auto" ? [{ x: best ?? 1, label: "Best fixed" }] : [{ x: omega, label: "Now" }],
      finding: [
        best && `The best fixed omega here is ${best}, at ${figure(fewest)} iterations a step.`,
        `On auto it takes ${figure(automatic)}.`,
        sweeps.includes(null) && "Where there is no point, PSOR did not converge.",
      ]
        .filter(Boolean)
        .join(" "),
    };
  },
};
