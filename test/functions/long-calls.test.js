import { expect, test } from "vitest";
import { createCalculator } from "../../src/functions/calculator";
import { findFormula } from "../../src/functions/catalogue";
import { DEFAULT_SETTINGS } from "../../src/settings/schema";

test.each(["HESTON.FIT", "MERTON.FIT", "LOCALVOL.FIT"])(
  "%s reports progress on the way, and can be cancelled there",
  async (name) => {
    const calculator = createCalculator({ workers: 0 });
    const midway = new Promise((resolve) =>
      calculator.onProgress(({ pending, fraction }) => {
        if (pending !== 1 || !(fraction > 0 && fraction < 1)) return;
        calculator.cancelAll();
        resolve("midway");
      }),
    );
    const { result } = calculator.calculate(name, findFormula(name).example, DEFAULT_SETTINGS);
    expect(await Promise.race([midway, result])).toBe("midway");
    expect(await result).toEqual([[{ error: "#N/A", message: expect.stringContaining("cancelled") }]]);
  },
);
