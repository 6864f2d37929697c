/** Each folder of src, and the others that it may import. Imports point down this list and never back. All may throw a refusal. */
const MAY_IMPORT = {
  engine: [],
  batch: [],
  cells: [],
  tables: ["cells", "engine"],
  settings: ["cells", "engine"],
  functions: ["batch", "cells", "engine", "settings", "tables"],
  node: ["batch", "functions"],
  host: ["batch", "cells", "engine", "functions", "settings", "tables"],
  taskpane: ["batch", "cells", "engine", "functions", "host", "settings", "tables"],
  preview: ["batch", "cells", "functions", "host", "settings", "taskpane"],
};

module.exports = {
  forbidden: [
    ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
      name: `${folder}-imports`,
      severity: "error",
      from: { path: `^src/${folder}/` },
      to: { path: "^src/", pathNot: `^src/(refusal\\.ts|(${[folder, ...allowed].join("|")})/)` },
    })),
    {
      name: "node-only-in-node",
      severity: "error",
      from: { path: "^src/", pathNot: "^src/(node/|cli/|index\\.ts)" },
      to: { dependencyTypes: ["core"] },
    },
    {
      name: "excel-only-from-the-page-entry",
      severity: "error",
      from: { path: "^src/", pathNot: "^src/(host/excel/|taskpane/main\\.ts)" },
      to: { path: "^src/host/excel/" },
    },
    {
      name: "univer-only-in-the-preview",
      severity: "error",
      from: { path: "^src/", pathNot: "^src/preview/" },
      to: { path: "@univerjs/" },
    },
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
    { name: "resolves", severity: "error", from: {}, to: { couldNotResolve: true } },
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "default"] },
  },
};
