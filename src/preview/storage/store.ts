import { createStore, get, promisifyRequest, set, type UseStore } from "idb-keyval";
import { SETTINGS_KEY } from "../../host/identity";
import { type Contents, fromRecord, fromVersion1, parsed, toRecord } from "./format";
import { local } from "./local";

const RECORD_KEY = "workbook";
const VERSION_1_KEY = "optionsheet.workbook";
const UNREADABLE_KEY = "optionsheet.workbook.unreadable";

/** What the browser holds. */
export interface Found {
  readonly contents?: Contents;
  /** Whether `contents` are of version 1, and so have yet to be written. */
  readonly isMigrating?: boolean;
  /** A workbook that a tab of the earlier release stored after the migration. */
  readonly straggler?: Contents;
  /** Whether something is stored that cannot be opened. */
  readonly isUnreadable?: boolean;
}

/** The preview's workbook, in IndexedDB. Only the tab that edits may write. */
export class WorkbookStore {
  private readonly database: UseStore = createStore("optionsheet", "workbooks");
  /** Nothing is written over a record that could not be looked at, or not be set aside. */
  private mayWrite = false;

  async read(): Promise<Found> {
    const text = local.read(VERSION_1_KEY);
    const old = text === null ? undefined : fromVersion1(text, local.read(SETTINGS_KEY));
    let record: unknown;
    try {
      record = await get(RECORD_KEY, this.database);
      this.mayWrite = true;
    } catch {
      // The first write reports it.
      this.mayWrite = false;
    }
    const contents = fromRecord(record);
    if (contents) return { contents, straggler: old };
    if (record !== undefined) return { isUnreadable: true };
    return { contents: old, isMigrating: Boolean(old), isUnreadable: text !== null && !old };
  }

  /** Version 1 stored settings even where no cell had been edited. */
  earlierSettings(): unknown {
    return parsed(local.read(SETTINGS_KEY));
  }

  /** Keeps what would not open out of the way of the next write, and says where. */
  async setAside(): Promise<string> {
    const key = `unreadable ${new Date().toISOString()}`;
    try {
      const record: unknown = await get(RECORD_KEY, this.database);
      if (record !== undefined) {
        await set(key, record, this.database);
        await this.database("readwrite", (store) => promisifyRequest(store.delete(RECORD_KEY)));
        return `IndexedDB as "${key}"`;
      }
    } catch {
      this.mayWrite = false;
      return "storage";
    }
    const isMoved = local.write(UNREADABLE_KEY, local.read(VERSION_1_KEY)) && local.write(VERSION_1_KEY, null);
    return `local storage as ${isMoved ? UNREADABLE_KEY : VERSION_1_KEY}`;
  }

  async write(contents: Contents): Promise<void> {
    if (!this.mayWrite) throw new Error("The stored workbook could not be read.");
    await this.database("readwrite", (store) => {
      store.put(toRecord(contents), RECORD_KEY);
      // Otherwise it waits for the page, which may be closing.
      store.transaction.commit();
      return promisifyRequest(store.transaction);
    });
  }

  /** Call only once its copy is written, or the user has given it up. */
  dropVersion1(): void {
    local.write(VERSION_1_KEY, null);
    local.write(SETTINGS_KEY, null);
  }
}
