import { expect, test } from "vitest";
import { Line } from "../../src/host/excel/line.ts";

test("a formula's calls count as a flood to the last of them, and those after it do not", () => {
  const line = new Line({ name: "AMER.PSOR" });
  for (let call = 0; call < 1000; call++) line.arrive();
  expect(line.hasBeenSwamped).toBe(false);
  for (let call = 0; call < 100_000; call++) line.arrive();
  line.unfinished = 1;
  line.arrive();
  expect(line).toMatchObject({ isSwamped: false, hasBeenSwamped: true });
  line.unfinished = 0;
  line.arrive();
  expect(line.hasBeenSwamped).toBe(false);
});
