// One row of positions with its market. A filled cell of the row wins over the market's.
import { type InputCell, isBlank, isBlankOrZero, quoted } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { type Clock, datedIn } from "../../cells/times";
import { CALL, type Contract, type Dividend, type Side, sideName } from "../../engine/market/contract";
import { ratesTo } from "../../engine/market/curves";
import { badInput, rounded, slip } from "../../refusal";
import { cellsOf, expiryOf, type Holding, holdingOf, underlyingOf, yearsOf } from "../../tables/positions/holding";
import { checkAgainstValue, costIn, isOptionRow, priceIn } from "../../tables/positions/money";
import type { PositionsTable } from "../../tables/positions/read";
import { instrumentIn, isFutureSymbol, type PositionRole } from "../../tables/positions/vocabulary";
import { figureIn, isFilled } from "../../tables/rows";
import { rawCell } from "../../tables/scan";
import type { CellIn } from "../../tables/vocabulary";
import { contractOf } from "../arguments/contract";
import { checkVol, readPositive } from "../arguments/market";
import { isPercentText, readRateCurve, readYieldCurve } from "../arguments/rates";
import type { Options } from "../core/options";
import type { BOOK_OPTIONS } from "./arguments";
import type { MarketRow } from "./market";
import type { Position, Remark } from "./position";

/** What is the same for every row. */
export interface Reading {
  readonly table: PositionsTable;
  readonly options: Options<typeof BOOK_OPTIONS>;
  readonly usesCost: boolean;
  /** The multiplier that the options' market values show. */
  readonly optionSize?: number;
  /** Set once a price has stood in for a vol or a spot. */
  usesPrices: boolean;
}

interface ShownSpot {
  readonly spot: number;
  readonly isFuture: boolean;
}

export interface Underlying {
  readonly name: string;
  readonly isOneOfSeveral: boolean;
  readonly market?: MarketRow;
  readonly dividends: readonly Dividend[];
  /** The spot that its other rows give, if they agree on one. */
  spotShown(): ShownSpot | undefined;
}

/** An option whose vol has yet to be found from its price. */
export interface Quoted extends Position {
  readonly quote: number;
}

/** The spot in a column of these rows, or else the price of the stock or future among them. Found when first asked for. */
export function spotShownBy(reading: Reading, places: readonly number[]): Underlying["spotShown"] {
  const { table } = reading;
  function find(): ShownSpot | undefined {
    const spots = new Set(places.map((at) => figureIn(table.cell(table.entries[at], "spot"))).filter(Boolean));
    if (spots.size > 0) return spots.size === 1 ? { spot: [...spots][0]!, isFuture: false } : undefined;
    const outright = places.filter((at) => !isOptionRow(table, at));
    const prices = new Set(outright.map((at) => priceIn(cellsOf(table, at))).filter(Boolean));
    if (prices.size !== 1) return undefined;
    reading.usesPrices = true;
    return { spot: [...prices][0]!, isFuture: outright.every((at) => isFutureRow(table, at)) };
  }
  let found: [ShownSpot | undefined] | undefined;
  return () => (found ??= [find()])[0];
}

const isFutureRow = ({ entries }: PositionsTable, at: number): boolean =>
  isFutureSymbol(rawCell(entries[at], "symbol")) ||
  (["type", "instrument"] as const).some((role) => instrumentIn(rawCell(entries[at], role)) === "future");

const hasExpiry = (table: PositionsTable, at: number): boolean =>
  (["expiry", "years"] as const).some((role) => isFilled(cellsOf(table, at)(role)));

/** What `by=expiry` files a row under. `undefined` where that cannot be read. */
export function expiryLabel(table: PositionsTable, at: number, clock: Clock): Position["expiry"] {
  try {
    if (!isOptionRow(table, at) && !isFutureRow(table, at)) return hasExpiry(table, at) ? undefined : "stock";
    if (!isOptionRow(table, at) && !hasExpiry(table, at)) return "future";
    const date = clock.asOf && datedIn(expiryOf(table, at));
    return date ? Math.floor(date.dmy!) : yearsOf(table, at, clock);
  } catch {
    return undefined;
  }
}

/** A row's cells together with its market's. */
class Terms {
  readonly own: CellIn<PositionRole>;

  constructor(
    private readonly reading: Reading,
    at: number,
    private readonly underlying: Underlying,
  ) {
    this.own = cellsOf(reading.table, at);
  }

  cell(role: "spot" | "rate" | "yield" | "vol" | "beta"): InputCell {
    const own = this.own(role);
    return isFilled(own) ? own : (this.underlying.market?.cellIn(role) ?? own);
  }

  missing(role: string, other = ""): Error {
    const { name, market } = this.underlying;
    const place = market || !name ? "the market" : `a row of the market for ${quoted(name)}`;
    return badInput(`it has no ${role}. Enter one in ${place}, or in a column of positions${other}.`);
  }

  /** `isOutright` is for stock and futures, whose own price will do. */
  spot(isOutright: boolean): ShownSpot {
    const { market, isOneOfSeveral, spotShown } = this.underlying;
    const cell = this.cell("spot");
    if (isFilled(cell)) {
      if (isOneOfSeveral && !market?.name && !isFilled(this.own("spot")))
        throw badInput(
          'market has one spot, and the book several underlyings. Give it a row for each, under "underlying".',
        );
      return { spot: readPositive("spot", cell), isFuture: false };
    }
    const price = isOutright ? priceIn(this.own) : undefined;
    if (price) this.reading.usesPrices = true;
    const shown = price ? { spot: price, isFuture: false } : spotShown();
    if (shown) return shown;
    throw this.missing("spot");
  }

  /** Excel sends a blank as 0, and a blank beta is far more likely than one of 0. */
  beta(): number {
    const cell = this.cell("beta");
    return isBlankOrZero(cell) ? 1 : readNumber("beta", cell);
  }

  vol(years: number): number | undefined {
    const cell = this.cell("vol");
    if (isBlankOrZero(cell)) return undefined;
    const vol = readNumber("vol", cell);
    checkVol("vol", vol, years, this.reading.options.checks && !isPercentText(cell));
    return vol;
  }

  /** The contract on this market, and whether its spot is a futures price. */
  contract(side: Side, strike: number, years: number, vol: number, shown: ShownSpot): [Contract, boolean] {
    const { options } = this.reading;
    const { dividends } = this.underlying;
    const yieldCell = this.cell("yield");
    const yieldCurve = shown.isFuture && !isFilled(yieldCell) ? "future" : readYieldCurve("yield", yieldCell, options);
    const isFuture = yieldCurve === "future";
    if (isFuture && dividends.length > 0)
      throw badInput(
        "its spot is a futures price, and a future pays no cash dividends: they are in its price. Leave them out.",
      );
    const rateCell = this.cell("rate");
    // Neither a future at its own price nor anything at expiry depends on the rate.
    const needsRate = years > 0 && !(isFuture && strike === 0);
    if (needsRate && isBlank(rateCell)) throw this.missing("rate");
    const rateCurve = needsRate ? readRateCurve("rate", rateCell, options) : 0;
    const rates = ratesTo(years, rateCurve, isFuture ? rateCurve : yieldCurve);
    const model = strike === 0 ? { dividendModel: "spot" as const } : options;
    return [contractOf({ side, spot: shown.spot, strike, years, vol, dividends, ...rates }, model), isFuture];
  }
}

type Started = Omit<Position, "type">;

function stock(started: Started, terms: Terms, { dividends }: Underlying, { options }: Reading): Position {
  const { row, quantity } = started;
  const yieldCurve = readYieldCurve("yield", terms.cell("yield"), options);
  const isOnFuture = yieldCurve === "future";
  const held = { row, quantity, spot: terms.spot(true).spot, beta: terms.beta() };
  const leg = { ...held, kind: "stock" as const, dividends, yieldCurve: isOnFuture ? 0 : yieldCurve };
  return { ...started, type: "stock", expiry: "stock", leg, vol: terms.vol(1) };
}

function future(started: Started, years: number, terms: Terms): Position {
  const { row, quantity } = started;
  // It was settled for the last time at a price that the tables do not hold.
  if (years < 0) return { ...started, type: "future", cost: undefined, remarks: ["expired"] };
  const { spot } = terms.spot(true);
  const [contract, isOnFuture] = terms.contract(CALL, 0, years, 0, { spot, isFuture: priceIn(terms.own) === spot });
  const leg = { kind: "future" as const, row, quantity, spot, beta: terms.beta(), contract };
  const remarks: Remark[] = isOnFuture || years === 0 ? [] : ["carried"];
  return { ...started, type: "future", leg, isOnFuture, vol: terms.vol(1), remarks };
}

function option(
  started: Started,
  held: NonNullable<Holding["option"]>,
  terms: Terms,
  reading: Reading,
): Position | Quoted {
  const { row, quantity, cost } = started;
  const { side, strike, years, exercise } = held;
  const named = { ...started, type: sideName(side), strike };
  if (years < 0) return { ...named, remarks: ["expired"] };
  const vol = terms.vol(years);
  const [contract, isOnFuture] = terms.contract(side, strike, years, vol ?? 0, terms.spot(false));
  const { spot } = contract;
  if (reading.options.checks && cost && cost > Math.max(spot, strike))
    throw slip(
      `cost ${rounded(cost)} is more than the spot and the strike, so not for one unit. If it is the whole position's, add "columns=totalCost:Header" to the options.`,
    );
  const leg = { kind: "option" as const, row, quantity, spot, beta: terms.beta(), contract, exercise };
  const position = { ...named, leg, isOnFuture, vol };
  if (vol !== undefined || years === 0) {
    const isPassedOver = years > 0 && !isFilled(terms.own("vol")) && Boolean(figureIn(terms.own("price")));
    return isPassedOver ? { ...position, remarks: [...(position.remarks ?? []), "marketVol"] } : position;
  }
  const quote = priceIn(terms.own);
  if (!quote) throw terms.missing("vol", ", or give its price today");
  reading.usesPrices = true;
  return { ...position, quote };
}

/** Indices whose options in the United States are European. The rest there are American. */
const EUROPEAN_ROOT = /^(?:SPXW?|XSP|NDXP?|XND|RUTW?|MRUT|VIXW?|DJX|XEO)$/i;

/** The defaults that a listed contract's symbol throws doubt on. */
function doubtsOf({ table, options, optionSize }: Reading, at: number, market: MarketRow | undefined): Remark[] {
  const contract = table.contracts[at];
  // A broker lists what class of instrument a row holds, and counts contracts.
  const isListed = contract ? contract.venue !== "crypto" : instrumentIn(cellsOf(table, at)("instrument")) === "option";
  if (!isListed) return [];
  const isSized =
    optionSize ??
    table.headings.multiplier ??
    options.multiplier ??
    (table.has("multiplier") || table.has("lots") || isFilled(market?.cellIn("multiplier") ?? null));
  const isStyled =
    options.exercise ?? market?.exercise() ?? (!contract || table.has("exercise") || EUROPEAN_ROOT.test(contract.root));
  return [...(isSized ? [] : (["unsized"] as const)), ...(isStyled ? [] : (["unstyled"] as const))];
}

/** Throws a refusal that says what is wrong with the row, and not where it is. */
export function readRow(reading: Reading, at: number, underlying: Underlying): Position | Quoted {
  const { table, options, usesCost, optionSize } = reading;
  const { name, market, isOneOfSeveral } = underlying;
  if (!name && !underlyingOf(table, at) && isOneOfSeveral)
    throw badInput("underlying is blank, but other rows name theirs. Enter its name.");
  const listed = market?.cellIn("multiplier") ?? null;
  const shownSize = isOptionRow(table, at) ? optionSize : undefined;
  const holding = holdingOf(table, at, {
    asOf: options.asOf,
    close: options.close,
    dateOrder: options.dateOrder,
    checks: options.checks,
    multiplier: isFilled(listed) ? readPositive("multiplier", listed) : (options.multiplier ?? shownSize),
    exercise: market?.exercise() ?? options.exercise,
  });
  const { quantity } = holding;
  const terms = new Terms(reading, at, underlying);
  const started = {
    row: table.entries[at].rowNumber,
    underlying: name,
    expiry: expiryLabel(table, at, options),
    quantity,
    cost: usesCost ? costIn(terms.own, quantity) : undefined,
  };
  if (holding.instrument === "stock") return stock(started, terms, underlying, reading);
  if (!holding.option) return future(started, hasExpiry(table, at) ? yearsOf(table, at, options) : 0, terms);
  checkAgainstValue(table, at, quantity);
  return option({ ...started, remarks: doubtsOf(reading, at, market) }, holding.option, terms, reading);
}
