import { bookGreeks } from "./greeks";
import { bookPnl } from "./pnl";
import { bookPositions } from "./positions";
import { bookProfile } from "./profile";

export const BOOK_FORMULAS = [bookGreeks, bookPnl, bookProfile, bookPositions];
