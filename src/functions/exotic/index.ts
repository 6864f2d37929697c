import { asianPrice } from "./asian";
import { barrierPrice } from "./barrier";
import { basketPrice } from "./basket";
import { digitalPrice } from "./digital";
import { lookback } from "./lookback";

export const PAYOFF_FORMULAS = [digitalPrice, barrierPrice, asianPrice, lookback, basketPrice];
