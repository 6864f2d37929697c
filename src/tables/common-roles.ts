// The roles that several kinds of table share.
import type { InputCell } from "../cells/cell";
import { datedIn, EARLIEST_DATE } from "../cells/times";
import { dateIn } from "../cells/dates";
import { figureIn, isFigure, isWord, mostly, type Row } from "./rows";
import { contractNameIn } from "./symbols";
import type { Named, RoleDeclaration } from "./vocabulary";
import { exerciseIn, optionSideIn } from "./words";

export const areFigures = (cells: Row): boolean => mostly(cells, isFigure);

const isWhole = (cell: InputCell): boolean => Number.isInteger(figureIn(cell)) && !String(cell).includes("%");

const isDate = (cell: InputCell): boolean => Boolean(datedIn(cell) ?? (isWord(cell) && dateIn(cell, true)));

/** Whole numbers under "Expiry" or "Term" could be days, months or years. */
function unitlessTime(cells: Row, { unit }: Named): string | undefined {
  const isCount = (cell: InputCell): boolean => isWhole(cell) && figureIn(cell)! < EARLIEST_DATE;
  if (unit || cells.length === 0 || !cells.every(isCount)) return undefined;
  return `holds whole numbers such as ${String(cells[0])}, with no unit. Head it "Days", "Months" or "Years", or name the column of expiry dates in the options, as in "columns=expiry:Header".`;
}

export const EXPIRY: RoleDeclaration = {
  measure: "time",
  names:
    "expiry expiration expirationdate expirydate expdate expiredate exp expires expirations maturity maturitydate " +
    "optionexpiry | exdate lasttradedateorcontractmonth lasttradingday lasttradingdate expirygroup",
  doubt: unitlessTime,
};

/** The time left as a count, in the unit that its header names. */
export const YEARS: RoleDeclaration = {
  measure: "time",
  names:
    "years yrs yearstoexpiry yearstomaturity tyears yearfrac yearfraction | " +
    "days dte dtm daystoexpiry daystoexpiration daystoexp daystomaturity daysleft tdays calendardays | " +
    "months monthstoexpiry monthstomaturity weeks weekstoexpiry tradingdays businessdays | " +
    "t tau ttm tte timetoexpiry timetomaturity tenor term",
  doubt: unitlessTime,
};

export const AS_OF: RoleDeclaration = {
  measure: "date",
  names:
    "quotedatetime quotetimestamp quotereadtime asof asofdate quotedate snapshottime snapshotdate datadate " +
    "valuationdate pricingdate pricedate reportdate positiondate downloaddate quotetime",
  holds: (cells) => mostly(cells, isDate),
};

export const STRIKE: RoleDeclaration = {
  measure: "money",
  names: "strike strikeprice strikes strkpric exerciseprice optionstrike | exercise k",
  holds: (cells, { tier }) => tier === 0 || mostly(cells, (cell) => !exerciseIn(cell)),
};

const areSides = (cells: Row): boolean => cells.some((cell) => optionSideIn(cell) !== undefined);

export const OPTION_TYPE: RoleDeclaration = {
  measure: "text",
  names:
    "type optiontype optntp callput putcall callorput putorcall cp pc cpflag right putcallind putcallindicator " +
    "contracttype | side kind flag option",
  holds: (cells) => cells.length === 0 || areSides(cells),
  // A lone C or P may be an exchange's code, and 1 anything.
  isEvident: (cells) =>
    cells.every((cell) => isWord(cell) && optionSideIn(cell)) &&
    (new Set(cells.map(optionSideIn)).size === 2 || String(cells[0]).trim().length > 1),
};

const namesContract = (cell: InputCell): boolean => contractNameIn(cell) !== undefined;

export const SYMBOL: RoleDeclaration = {
  measure: "contract",
  names:
    "contractsymbol optionsymbol occsymbol osisymbol occ osi optionticker contractname instrumentname localsymbol " +
    "optionroot contractid contract instrument financialinstrument optioncode symbol ticker code series security",
  doubt: (cells) =>
    cells.length === 0 || cells.some(namesContract)
      ? undefined
      : `holds a symbol in a form that is not understood, "${String(cells[0]).slice(0, 40)}". Add columns for the type, strike and expiry.`,
  isEvident: (cells) => cells.every(namesContract),
};

export const DESCRIPTION: RoleDeclaration = {
  measure: "contract",
  names: "description optiondescription securitydescription name",
};

export const SPOT: RoleDeclaration = {
  measure: "money",
  names:
    "spot spotprice underlyingprice underlyinglast underlyinglastprice underlyingspotprice underlyingspot stockprice " +
    "shareprice undrlygpric | underlyingvalue underlyingmid underlyingclose activeunderlyingprice indexprice " +
    "indexlevel | underlying stock s s0",
  holds: (cells, { tier }) => tier < 2 || (cells.length > 0 && areFigures(cells)),
};

export const RATE: RoleDeclaration = {
  measure: "rate",
  names: "rate interestrate riskfreerate riskfree rfr rf zerorate | r interest",
};

/** No stock yields more, so a larger number under "Dividend" is cash. */
const MOST_LIKELY_YIELD = 0.2;

export const YIELD: RoleDeclaration = {
  measure: "rate",
  names: "yield dividendyield divyield dividendrate foreignrate | dividend dividends divs q",
  like: /div.*y(?:ie)?ld/,
  doubt(cells, { tier, unit }) {
    const isCash = (cell: InputCell): boolean =>
      /[$€£¥₹]/.test(String(cell)) || (!String(cell).includes("%") && !(figureIn(cell)! <= MOST_LIKELY_YIELD));
    const cash = tier === 1 && !unit ? cells.find(isCash) : undefined;
    if (cash === undefined) return undefined;
    return `holds ${String(cash).slice(0, 20)}, and may be cash or a yield. Give a yield a year under "Yield", or "Yield (%)" for points, in its place.`;
  },
};

/** More points of vol than any option has. */
const MOST_VOL_POINTS = 400;

export const VOL: RoleDeclaration = {
  measure: "rate",
  names: "vol volatility iv impliedvol impliedvolatility ivol sigma σ midiv ivmid",
  holds: (cells, { name, unit }) =>
    name !== "vol" ||
    Boolean(unit) ||
    !cells.every(isWhole) ||
    cells.every((cell) => figureIn(cell)! <= MOST_VOL_POINTS),
  doubt: (cells, { name, unit }) =>
    name === "vol" && !unit && cells.length > 0 && cells.every(isWhole) && cells.some((cell) => figureIn(cell)! > 3)
      ? `holds whole numbers such as ${String(cells[0])}, and may be the volume. If it is the vol in points, head it "Vol (%)". If not, head it "Volume".`
      : undefined,
};

export const EXERCISE: RoleDeclaration = {
  measure: "text",
  names:
    "exercise exercisestyle exercisetype style optionstyle ameu ae americaneuropean euam | american isamerican european",
  holds: (cells, { name, tier }) =>
    tier > 0 || (name === "style" ? mostly(cells, (cell) => !!exerciseIn(cell)) : !cells.some(isFigure)),
  // A lone A or E may be an exchange's code or a rating, and EUR a currency.
  isEvident: (cells) => cells.every((cell) => exerciseIn(cell) && String(cell).trim().length > 3),
};

export const UNDERLYING: RoleDeclaration = {
  measure: "text",
  names:
    "underlying underlyingsymbol underlyingticker underlyingname underlyingasset underlier underlyer undsymbol " +
    "| root rootsymbol ticker stock asset",
};
