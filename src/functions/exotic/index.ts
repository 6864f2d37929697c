import { asianPrice } from "./asian";
import { barrierPrice } from "./barrier";
import { basketPrice } from "./basket";
import { digitalPrice } from "./digital";
import { doubleBarrier } from "./double-barrier";
import { lookback } from "./lookback";
import { touch } from "./touch";

export const PAYOFF_FORMULAS = [digitalPrice, barrierPrice, asianPrice, lookback, basketPrice, doubleBarrier, touch];
