// Stands in for Excel on Windows beneath the real office.js, by speaking its window.external protocol.
// It is injected before the page's scripts, after object-model.js.
(() => {
  const { settings = {}, background, isReadOnly = false, isPaneClosed = false } = window.excelOptions;
  const RICH_API = 93;
  const RICH_API_EVENT = 33;
  const SELECTION_EVENT = 2;
  const MESSAGE = { invoke: 1000, cancel: 1001 };
  const CANCELABLE_AND_TAKES_ERRORS = 1 | 4;
  const THROWN_CODES = { 1: "#N/A", 5: "#DIV/0!", 6: "#NUM!", 7: "#VALUE!", 8: "#NULL!", 10: "#NAME?" };
  const REQUIREMENT_SETS = {
    excelapi: "1.16",
    sharedruntime: "1.1",
    customfunctions: "1.9",
    customfunctionsruntime: "1.4",
    settings: "1.1",
  };

  class SafeArray {
    constructor(items) {
      this.items = items;
    }
    toArray() {
      return this.items;
    }
    dimensions() {
      return 1;
    }
  }
  const safeArray = (items) => new SafeArray(items);
  const succeed = (callback, ...values) => void setTimeout(() => callback(safeArray([0, ...values])));
  const handlers = {};
  const waiting = new Map();
  let lastId = 0;
  let announceReady;

  const toCell = (value) =>
    value?.valueType === "CustomFunctionError" ? { error: value.code, message: value.message } : value;
  const fromCell = (cell) => (cell?.error ? { type: "CustomFunctionError", code: cell.error } : cell);
  // Every parameter is declared as a matrix, so Excel wraps a single value.
  const toArgument = (value) =>
    value === null ? null : (Array.isArray(value) ? value : [[value]]).map((row) => row.map(fromCell));

  function receive(results) {
    excel.onResults?.();
    for (const [id, isSuccess, value, code] of results) {
      waiting.get(id)?.(
        isSuccess ? value.map((row) => row.map(toCell)) : [[{ error: THROWN_CODES[code], message: value }]],
      );
      waiting.delete(id);
    }
  }

  const send = (type, bodies) =>
    handlers[RICH_API_EVENT](RICH_API_EVENT, safeArray(bodies.map((body) => safeArray([1, type, "", body, ""]))));

  const excel = (window.excel = {
    /** The settings as the file holds them: JSON by key. */
    settings: { ...settings },
    ready: new Promise((resolve) => (announceReady = resolve)),
    /** Prepares one message of calls, each `[name, args, address]`. */
    prepare(calls) {
      const ids = calls.map(() => ++lastId);
      const bodies = calls.map(([name, args, address = "Sheet1!Z99"], index) =>
        JSON.stringify([
          ids[index],
          name.replaceAll(".", "_"),
          args.map(toArgument),
          address,
          CANCELABLE_AND_TAKES_ERRORS,
        ]),
      );
      const results = Promise.all(ids.map((id) => new Promise((resolve) => waiting.set(id, resolve))));
      return { ids, results, send: () => send(MESSAGE.invoke, bodies.splice(0)) };
    },
    /** Sends calls in one message, and gives their tables. */
    call(calls) {
      const message = excel.prepare(calls);
      message.send();
      return message.results;
    },
    cancel: (invocationId) => send(MESSAGE.cancel, [JSON.stringify({ invocationId })]),
    announceSelection: () => handlers[SELECTION_EVENT]?.(SELECTION_EVENT, safeArray([])),
  });

  const customFunctions = {
    SetInvocationArrayResults: receive,
    _SetOsfControlContainerReadyForCustomFunctions: () => void setTimeout(announceReady, 20),
    _GetEnabledFeatures: () => [],
    NotifyActionHandlerReady() {},
  };

  const context = {
    GetAppType: () => 1,
    GetSolutionRef: () => "optionsheet",
    GetAppVersionMajor: () => 16,
    GetAppVersionMinor: () => 1,
    GetAppUILocale: () => "en-US",
    GetAppDataLocale: () => "en-US",
    GetDocUrl: () => "",
    GetAppCapabilities: () => 0,
    GetActivationMode: () => 2,
    GetControlIntegrationLevel: () => 1,
    GetSolutionToken: () => "",
    GetHostFullVersion: () => "16.0.15407.10000",
    GetSupportedMatrix: () => JSON.stringify(REQUIREMENT_SETS),
    GetOfficeThemeInfo:
      background && (() => JSON.stringify({ bodyBackgroundColor: parseInt(background.slice(1), 16) })),
    GetSettings: () => ({
      Read(keys, values) {
        keys.push(...Object.keys(excel.settings));
        values.push(...Object.values(excel.settings));
      },
      Write(keys, values) {
        if (isReadOnly) throw new Error("The workbook is read-only.");
        excel.settings = Object.fromEntries(keys.map((key, index) => [key, values[index]]));
      },
    }),
  };

  if (isPaneClosed) Object.defineProperty(document, "hidden", { value: true });

  window.external = {
    GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$3",
    GetLoggingAllowed: () => false,
    GetContext: () => context,
    RegisterEvent(id, _target, handler, callback) {
      handlers[id] = handler;
      succeed(callback);
    },
    UnregisterEvent(id, _target, callback) {
      delete handlers[id];
      succeed(callback);
    },
    Execute(id, parameters, callback) {
      if (id !== RICH_API) return succeed(callback);
      const response = window.answerRequest(JSON.parse(parameters[0][4]), customFunctions);
      succeed(callback, safeArray([200, [], JSON.stringify(response)]));
    },
  };
})();
