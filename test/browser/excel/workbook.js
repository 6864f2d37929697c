// A small workbook behind the scripted Excel: sheets, ranges, names and charts, under Excel's own member names.
(() => {
  const fail = (code, message) => {
    throw Object.assign(new Error(message), { code });
  };
  const position = (name) => {
    const [, letters, digits] = /^\$?([A-Z]+)\$?(\d+)$/i.exec(name) ?? fail("InvalidArgument", `No cell ${name}.`);
    return [
      digits - 1,
      [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1,
    ];
  };
  const grid = (rows, columns, at) =>
    Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, column) => at(row, column)));

  /** What Excel makes of an entry: a formula, a number, or text if an apostrophe leads. */
  function parsed(entry) {
    if (typeof entry !== "string") return { value: entry };
    if (entry.startsWith("'")) return { value: entry.slice(1) };
    if (entry.startsWith("=")) return { formula: entry };
    return entry === "" ? {} : { value: Number.isNaN(Number(entry)) ? entry : Number(entry) };
  }

  class Range {
    Format = { Font: {}, Fill: {}, Borders: { GetItem: () => ({}) } };

    constructor(sheet, row, column, rows = 1, columns = 1) {
      Object.assign(this, { Worksheet: sheet, RowIndex: row, ColumnIndex: column, rows, columns });
    }
    map(read) {
      return grid(this.rows, this.columns, (row, column) =>
        read(this.Worksheet.cell(this.RowIndex + row, this.ColumnIndex + column), row, column),
      );
    }
    get Values() {
      return this.map(({ value }) => value?.error ?? value ?? "");
    }
    get ValueTypes() {
      const types = { number: "Double", string: "String", boolean: "Boolean", object: "Error", undefined: "Empty" };
      return this.map(({ value }) => types[typeof value]);
    }
    get Formulas() {
      return this.map(({ formula, value, parent }) => formula ?? (parent ? "" : (value ?? "")));
    }
    set Formulas(entries) {
      if (entries.length !== this.rows || entries.some((row) => row.length !== this.columns))
        fail("InvalidArgument", "The input array does not match the size of the range.");
      if (this.Worksheet.isProtected) fail("AccessDenied", "The sheet is protected.");
      this.map((cell, row, column) =>
        Object.assign(cell, { formula: undefined, value: undefined }, parsed(entries[row][column])),
      );
      workbook.calculate();
    }
    get Address() {
      const name = (row, column) => String.fromCharCode(65 + column) + (row + 1);
      const last = name(this.RowIndex + this.rows - 1, this.ColumnIndex + this.columns - 1);
      return `${this.Worksheet.Name}!${name(this.RowIndex, this.ColumnIndex)}:${last}`;
    }
    GetUsedRangeOrNullObject() {
      const rows = this.Values.findLastIndex((cells) => cells.some((value) => value !== "")) + 1;
      return rows > 0 ? new Range(this.Worksheet, this.RowIndex, this.ColumnIndex, rows, this.columns) : null;
    }
    GetSpillingToRangeOrNullObject() {
      const source = this.Worksheet.cell(this.RowIndex, this.ColumnIndex);
      const last = [...this.Worksheet.cells.values()]
        .filter(({ parent }) => parent === source)
        .reduce((far, cell) => (cell.row + cell.column > far.row + far.column ? cell : far), source);
      const shape = [last.row - source.row + 1, last.column - source.column + 1];
      return source.parent === source ? new Range(this.Worksheet, source.row, source.column, ...shape) : null;
    }
    GetSpillParentOrNullObject() {
      const { parent } = this.Worksheet.cell(this.RowIndex, this.ColumnIndex);
      return parent ? this.Worksheet.GetCell(parent.row, parent.column) : null;
    }
  }

  function namesOf(ranges) {
    const find = (name) => (ranges[name] ? { GetRange: () => ranges[name] } : null);
    return { GetItemOrNullObject: find, GetItem: (name) => find(name) ?? fail("ItemNotFound", `No name ${name}.`) };
  }

  class Sheet {
    cells = new Map();
    charts = [];
    Names = namesOf({});
    Charts = {
      Add: (type, data) => {
        const axis = () => ({ Title: {} });
        const chart = {
          type,
          data: data.Values,
          Title: {},
          Legend: {},
          Axes: { CategoryAxis: axis(), ValueAxis: axis() },
          SetPosition() {},
        };
        this.charts.push(chart);
        return chart;
      },
    };

    constructor(name) {
      this.Name = name;
    }
    cell(row, column) {
      const key = `${row} ${column}`;
      if (!this.cells.has(key)) this.cells.set(key, { row, column });
      return this.cells.get(key);
    }
    GetCell = (row, column) => new Range(this, row, column);
    GetRangeByIndexes = (...shape) => new Range(this, ...shape);
    GetRange(address) {
      const [[top, left], [bottom, right] = [top, left]] = address.split(":").map(position);
      return new Range(this, top, left, bottom - top + 1, right - left + 1);
    }
    Calculate(marksAllDirty) {
      if (!marksAllDirty) return;
      workbook.calculations.push(this.Name);
      workbook.calculate();
    }
    Activate() {
      workbook.select(`${this.Name}!A1`);
    }
  }

  const sheets = [new Sheet("Sheet1")];
  const sheetNamed = (name) => sheets.find(({ Name }) => Name.toLowerCase() === name.toLowerCase());
  let activeCell = sheets[0].GetCell(0, 0);

  const workbook = (window.workbook = {
    sheets,
    names: {},
    /** What the add-in has had calculated in full: a sheet's name, or "every workbook". */
    calculations: [],
    /** Settles when the latest calculation has. */
    calculated: Promise.resolve(),
    range(address, ownSheet = activeCell.Worksheet) {
      if (address.endsWith("#")) return workbook.range(address.slice(0, -1), ownSheet).GetSpillingToRangeOrNullObject();
      const [local, sheet] = address.split("!").reverse();
      return workbook.names[address] ?? (sheet ? sheetNamed(sheet.replaceAll("'", "")) : ownSheet).GetRange(local);
    },
    select(address) {
      activeCell = workbook.range(address);
      window.excel.announceSelection();
    },
    calculate() {
      const latest = (workbook.calculated = workbook.calculated.then(
        () => latest === workbook.calculated && window.calculateSheets(workbook),
      ));
    },
  });

  workbook.root = {
    Worksheets: {
      items: sheets,
      GetItem: (name) => sheetNamed(name) ?? fail("ItemNotFound", `No sheet ${name}.`),
      Add(name) {
        if (sheetNamed(name)) fail("ItemAlreadyExists", `There is a sheet ${name} already.`);
        if (name.length > 31 || /[\\/?*[\]:]/.test(name)) fail("InvalidArgument", `${name} is no name for a sheet.`);
        return sheets[sheets.push(new Sheet(name)) - 1];
      },
    },
    Names: namesOf(workbook.names),
    GetActiveCell: () => activeCell.Worksheet.GetCell(activeCell.RowIndex, activeCell.ColumnIndex),
    GetSelectedRange: () => activeCell,
    Application: {
      Calculate(type) {
        if (type !== "Full") return;
        workbook.calculations.push("every workbook");
        workbook.calculate();
      },
    },
  };
})();
