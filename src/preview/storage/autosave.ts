const SAVE_AFTER_MILLISECONDS = 300;
const RETRY_MILLISECONDS = 5000;

/** Stores the workbook soon after each edit, and has the browser ask before it closes on one that is not stored. */
export class Autosave {
  private edits = 0;
  private storedEdits = 0;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly write: () => Promise<void>,
    private readonly onOutcome: (isStored: boolean) => void,
  ) {
    document.addEventListener("visibilitychange", () => void this.flush());
    window.addEventListener("beforeunload", (event) => {
      if (this.edits === this.storedEdits) return;
      void this.flush();
      event.preventDefault();
    });
  }

  edited(): void {
    this.edits++;
    this.flushAfter(SAVE_AFTER_MILLISECONDS);
  }

  /** Gives whether every edit is stored, those made meanwhile too. */
  async flush(): Promise<boolean> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { edits } = this;
    if (edits === this.storedEdits) return true;
    try {
      await this.write();
    } catch {
      this.flushAfter(RETRY_MILLISECONDS);
      this.onOutcome(false);
      return false;
    }
    this.storedEdits = Math.max(this.storedEdits, edits);
    this.onOutcome(true);
    return this.edits === this.storedEdits;
  }

  private flushAfter(delay: number): void {
    this.timer ??= setTimeout(() => void this.flush(), delay);
  }
}
