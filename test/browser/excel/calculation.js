// Calculates the scripted Excel's sheets by turning each formula into JavaScript. The add-in's formulas go through
// office.js, and their tables spill. It knows only the operators and built-ins that the tests and examples use.
(() => {
  const numbersIn = (values) => values.flat(2).filter((value) => typeof value === "number");
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const BUILT_INS = {
    ABS: Math.abs,
    IF: (test, yes, no) => (test ? yes : no),
    AND: (...tests) => tests.every(Boolean),
    SUM: (...values) => sum(numbersIn(values)),
    SUMPRODUCT: (first, second) => sum(first.flat().map((value, index) => value * second.flat()[index])),
  };
  const TOKEN =
    /("(?:[^"]|"")*")|([\w.]+)\(|((?:(?:'[^']+'|\w+)!)?\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+)?|[A-Z]\w+)|([\d.]+(?:e-?\d+)?%?)|,\s*(?=,)|[{};]/g;
  const ARRAY_MARKS = { "{": "[[", ";": "],[", "}": "]]" };

  function compiled(formula) {
    const body = formula.slice(1).replace(TOKEN, (token, text, name, reference, number) => {
      if (text) return JSON.stringify(text.slice(1, -1).replaceAll('""', '"'));
      if (name) return `await call("${name}")(`;
      if (reference) return `read(${JSON.stringify(reference)})`;
      if (number) return number.replace("%", "e-2");
      return ARRAY_MARKS[token] ?? ", null";
    });
    return new Function("call", "read", `return (async () => ${body})()`);
  }

  // Calls that are ready together go in one message, as Excel's do.
  let batch;
  function invoke(call) {
    batch ??= { calls: [], results: Promise.resolve().then(() => window.excel.call(close())) };
    const { calls, results } = batch;
    const index = calls.push(call) - 1;
    return results.then((tables) => tables[index]);
  }
  function close() {
    const { calls } = batch;
    batch = undefined;
    return calls;
  }

  const lone = (table) => (table.length === 1 && table[0].length === 1 ? table[0][0] : table);

  async function calculateCell(workbook, sheet, cell) {
    const address = `'${sheet.Name}'!${String.fromCharCode(65 + cell.column)}${cell.row + 1}`;
    const call = (name) => BUILT_INS[name] ?? (async (...args) => lone(await invoke([name, args, address])));
    const read = (reference) => lone(workbook.range(reference, sheet).map(({ value }) => value ?? 0));
    const result = await compiled(cell.formula)(call, read);
    if (!Array.isArray(result)) return void (cell.value = Number.isNaN(result) ? { error: "#VALUE!" } : result);
    result.forEach((values, down) =>
      values.forEach((value, across) => {
        const target = sheet.cell(cell.row + down, cell.column + across);
        if (target !== cell && !target.parent && (target.formula || target.value !== undefined))
          throw new Error(`${address} spills over a cell that is in use.`);
        Object.assign(target, { value, parent: cell });
      }),
    );
  }

  /** Repeats until no value moves, which stands in for Excel's order of dependencies. */
  window.calculateSheets = async (workbook) => {
    const cells = () => workbook.sheets.flatMap((sheet) => [...sheet.cells.values()].map((cell) => [sheet, cell]));
    const values = () => JSON.stringify(cells().flatMap(([, cell]) => cell.value ?? []));
    for (let before; before !== (before = values());) {
      const formulas = cells().filter(([, cell]) => cell.formula);
      await Promise.all(formulas.map(([sheet, cell]) => calculateCell(workbook, sheet, cell)));
    }
  };
})();
