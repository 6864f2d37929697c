import spawn from "cross-spawn";
import { afterEach, expect, test, vi } from "vitest";
import { isExcelInstalled } from "../../src/cli/office";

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
