import { EventEmitter } from "node:events";
import spawn from "cross-spawn";
import { afterEach, expect, test, vi } from "vitest";
import { isExcelInstalled, sideload } from "../../src/cli/office";

// Nothing is run or written: programs, the registry and the files are all stand-ins.
vi.mock("cross-spawn", () => ({ default: Object.assign(vi.fn(), { sync: () => {} }) }));
vi.mock("node:fs", () => ({ existsSync: () => false, mkdirSync() {}, writeFileSync() {} }));

afterEach(() => vi.restoreAllMocks());

test.each([
  ["for the machine", "HKLM", true],
  ["for the user", "HKCU", true],
  ["nowhere", "none", false],
])("on Windows, Excel is looked for in the registry: registered %s", (_, hive, isInstalled) => {
  vi.spyOn(process, "platform", "get").mockReturnValue("win32");
  const key = `${hive}\\SOFTWARE\\Microsoft\\Windows\\CurrentVersion\\App Paths\\excel.exe`;
  vi.spyOn(spawn, "sync").mockImplementation((command, args) => ({
    status: [command, ...args].join(" ") === `reg query ${key}` ? 0 : 1,
  }));
  expect(isExcelInstalled()).toBe(isInstalled);
});

test.each([
  ["off", undefined, 0],
  ["off, though the tool fails", undefined, 1],
  ["off, with its key there", "", 0],
  ["on", "C:\\mine.log", 0],
])("on Windows, sideloading leaves runtime logging %s", async (_, found, status) => {
  vi.spyOn(process, "platform", "get").mockReturnValue("win32");
  /** The key's default value, or undefined while there is no key. */
  let logFile = found;
  vi.spyOn(spawn, "sync").mockImplementation((command, [verb, key, ...flags]) => {
    expect([command, key]).toEqual(["reg", "HKCU\\SOFTWARE\\Microsoft\\Office\\16.0\\Wef\\Developer\\RuntimeLogging"]);
    if (logFile === undefined) return { status: 1, stdout: "" };
    if (verb === "delete") logFile = flags.includes("/ve") ? "" : undefined;
    return { status: 0, stdout: `(Standard) REG_SZ ${logFile || "(Wert nicht festgelegt)"}` };
  });
  spawn.mockImplementation(() => {
    logFile ||= "C:\\OfficeAddins.log.txt";
    const child = new EventEmitter();
    setImmediate(() => child.emit("close", status));
    return child;
  });
  const [outcome] = await Promise.allSettled([sideload("optionsheet.xml")]);
  expect([outcome.status, logFile]).toEqual([status ? "rejected" : "fulfilled", found]);
});
