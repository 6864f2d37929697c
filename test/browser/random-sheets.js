import fc from "fast-check";

export const [ROWS, COLUMNS] = [12, 9];

const name = (row, column) => `${"ABCDEFGHIJKLMNOP"[column]}${row + 1}`;

/** The entries for a column. They read only the columns that `readable` draws, and spill down and to the right. */
function entries(readable) {
  const corner = fc.tuple(fc.nat(ROWS / 2), readable);
  const cell = corner.map((at) => name(...at));
  const range = fc
    .tuple(corner, fc.integer({ min: 1, max: 4 }))
    .map(([[row, column], more]) => `${name(row, column)}:${name(row + more, column)}`);
  return fc.oneof(
    { weight: 3, arbitrary: fc.integer({ min: 1, max: 120 }) },
    fc.constantFrom(null, null, "x"),
    fc.tuple(cell, range).map(([one, many]) => `=${one}+${many}`),
    fc.tuple(cell, range).map(([one, many]) => `=IF(N(${one})>60,${many},5)`),
    cell.map((one) => `=SEQUENCE(1+MOD(INT(N(${one})),4),1,${one})`),
    range.map((many) => `=SUM(${many})`),
    range.map((many) => `=IFERROR(SUMPRODUCT(${many},${many}),-1)`),
    cell.map((one) => `=SUM(${one}#)`),
    fc.tuple(range, range).map(([keys, many]) => `=XLOOKUP(MAX(${keys}),${keys},${keys})+COUNTIF(${many},">30")`),
    range.map((many) => `=BS.PRICE("call",50+${many},100,1,5%,20%,,,"show=price,delta")`),
    fc.tuple(cell, range).map(([one, many]) => `=MAP(${many},LAMBDA(k,BS.PRICE("put",50+${one},50+k,1,5%,20%)))`),
  );
}

/** Columns read only those to their left, so that no sheet has a circle. */
const edit = fc
  .tuple(fc.nat(ROWS / 2), fc.nat(COLUMNS - 3))
  .chain(([row, column]) =>
    fc.tuple(
      fc.constant(name(row, column)),
      column === 0 ? fc.integer({ min: 1, max: 120 }) : entries(fc.nat(column - 1)),
    ),
  );

/** A sheet, and edits to it. After each edit comes a wait for the results, for a moment only, or none. */
export const editedSheet = fc.record({
  start: fc.array(edit, { minLength: 12, maxLength: 24 }),
  edits: fc.array(fc.tuple(edit, fc.constantFrom("results", "moment", "none")), { minLength: 3, maxLength: 8 }),
});

/** Runs in the page. Gives the values after the edits, and those of the same entries put on an empty sheet. */
export async function editAndComputeAfresh({ start, edits, area }) {
  const book = window.univerAPI.getActiveWorkbook();
  const moment = () => new Promise((resolve) => setTimeout(resolve));
  async function results(sheet) {
    for (; ; await moment()) {
      const values = await window.workbook.readRange(area, sheet.getSheetName());
      if (!JSON.stringify(values).includes("#BUSY!")) return values;
    }
  }
  const enter = (sheet, [at, entry]) =>
    entry === null ? sheet.getRange(at).clearContent() : sheet.getRange(at).setValue(entry);

  const edited = book.getActiveSheet();
  for (const entry of start) enter(edited, entry);
  await results(edited);
  for (const [entry, wait] of edits) {
    enter(edited, entry);
    if (wait !== "none") await (wait === "results" ? results(edited) : moment());
  }
  const after = await results(edited);
  const drawn = edited.getRange(area).getValues();

  edited.getRange(area).clearContent();
  await results(edited);
  for (const entry of new Map([...start, ...edits.map(([entry]) => entry)])) enter(edited, entry);
  const afresh = await results(edited);
  edited.getRange(area).clearContent();
  // Ending amid the grid's work lets the browser collect the result before the test has it.
  await results(edited);
  return { after, drawn, afresh };
}
