import type { ChartView } from "../charts/chart";
import { greekAgainstSpot, priceAgainstSpot } from "./against-spot";
import { priceAgainstStrike } from "./against-strike";
import { exerciseBoundary } from "./exercise-boundary";

/** The Explore tab's charts, in order. */
export const EXPLORE_VIEWS: readonly ChartView[] = [
  priceAgainstSpot,
  greekAgainstSpot,
  exerciseBoundary,
  priceAgainstStrike,
];
