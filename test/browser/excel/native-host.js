// Stands in for Excel on Windows beneath the real office.js, by speaking its window.external protocol.
// It is injected before the page's scripts, after object-model.js.
(() => {
  const { settings = {}, background, isReadOnly = false, isPaneClosed = false } = window.excelOptions;
  const RICH_API = 93;
  const RICH_API_EVENT = 33;
  const SELECTION_EVENT = 2;
  const VISIBILITY_EVENT = 65539;
  const CATEGORY = { functions: 1, event: 65536 };
  const MOST_REQUEST_BYTES = 5_000_000;
  const DELAY_FOR_CELL_EDIT = 64;
  const DISPLAY_MODE = { hidden: 1, taskpane: 2 };
  const RESULT_CODES = ["#DIV/0!", "#N/A", "#NULL!", "#NUM!", "#VALUE!"];
  const MESSAGE = { invoke: 1000, cancel: 1001 };
  const CANCELABLE_AND_TAKES_ERRORS = 1 | 4;
  const THROWN_CODES = { 1: "#N/A", 5: "#DIV/0!", 6: "#NUM!", 7: "#VALUE!", 8: "#NULL!", 10: "#NAME?" };
  const REQUIREMENT_SETS = {
    excelapi: "1.16",
    sharedruntime: "1.1",
    customfunctions: "1.9",
    customfunctionsruntime: "1.4",
    settings: "1.1",
    delayforcelledit: "1.1",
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
  /** While a cell is being edited, the requests that wait for that to end. */
  let delayed;
  let lastId = 0;
  let announceReady;

  function toCell(value) {
    if (value?.valueType !== "CustomFunctionError") return value;
    if (!RESULT_CODES.includes(value.code)) reportError(new Error(`${value.code} is not documented as a result.`));
    return { error: value.code, message: value.message };
  }
  // A blank cell arrives as 0. Only an omitted argument is null.
  const fromCell = (cell) => (cell?.error ? { type: "CustomFunctionError", code: cell.error } : (cell ?? 0));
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

  const send = (type, bodies, category = CATEGORY.functions) =>
    handlers[RICH_API_EVENT](
      RICH_API_EVENT,
      safeArray(bodies.map((body) => safeArray([category, type, "", body, ""]))),
    );

  const excel = (window.excel = {
    /** The settings as the file holds them: JSON by key. */
    settings: { ...settings },
    /** The size of each request, and how many were refused for it. */
    requestBytes: [],
    refusals: 0,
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
    startEditing: () => void (delayed = []),
    endEditing() {
      const requests = delayed;
      delayed = undefined;
      requests.forEach((answer) => answer());
    },
    announcePane: (visibility) => send(VISIBILITY_EVENT, [JSON.stringify({ visibility })], CATEGORY.event),
    isSelectionHeard: () => SELECTION_EVENT in handlers,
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
    GetInitialDisplayMode: () => (isPaneClosed ? DISPLAY_MODE.hidden : DISPLAY_MODE.taskpane),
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

  function execute([, , , , body, , flags], reply) {
    const refuse = (Code) => reply({ Error: { Code, Message: `The scripted Excel refuses: ${Code}.` } });
    const bytes = new Blob([body]).size;
    excel.requestBytes.push(bytes);
    if (bytes > MOST_REQUEST_BYTES) {
      excel.refusals++;
      return refuse("RequestPayloadSizeLimitExceeded");
    }
    const request = JSON.parse(body);
    const answer = () => reply(window.answerRequest(request, customFunctions));
    const needsWorkbook = Object.values(request.ObjectPaths).some((path) => path.ObjectPathType === 1);
    if (!delayed || !needsWorkbook) return answer();
    return flags & DELAY_FOR_CELL_EDIT ? delayed.push(answer) : refuse("InvalidOperationInCellEditMode");
  }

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
      execute(parameters[0], (response) => succeed(callback, safeArray([200, [], JSON.stringify(response)])));
    },
  };
})();
