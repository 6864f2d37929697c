const NAME = "optionsheet.workbook";
/** After a reload, the page before lets go a moment late. */
const PATIENCE_MILLISECONDS = 700;

export interface Turns {
  /** This tab may edit from now on. It must read the workbook again, since another may have changed it. */
  begin(): Promise<void>;
  /** Another tab edits, and this one has shown nothing yet. */
  wait(): Promise<void>;
  /** Another tab asks to edit. Gives false, and goes on editing, if that would lose work. */
  end(): Promise<boolean>;
  /** The tab that edits would not let go. */
  refused(): void;
}

/** Lets one tab at a time edit the workbook. Gives a function that asks for this tab's turn. */
export function takeTurns(turns: Turns): () => void {
  const channel = new BroadcastChannel(NAME);
  let queueing: AbortController;
  let letGo: (() => void) | undefined;
  let latest: Promise<unknown> = Promise.resolve();
  const inOrder = (step: () => Promise<unknown>): void => void (latest = latest.then(step).catch(reportError));

  function queue(): void {
    queueing = new AbortController();
    const held = (): Promise<void> =>
      new Promise((resolve) => {
        clearTimeout(patience);
        letGo = resolve;
        inOrder(turns.begin);
      });
    // It rejects when this tab gives up its place in the queue.
    navigator.locks.request(NAME, { signal: queueing.signal }, held).catch(() => {});
  }

  async function handOver(): Promise<void> {
    if (!letGo) return;
    if (!(await turns.end())) return channel.postMessage("refused");
    letGo();
    letGo = undefined;
    queue();
  }

  channel.onmessage = ({ data }) => {
    if (data === "refused") return turns.refused();
    if (letGo) return inOrder(handOver);
    // To the back of the queue, behind the tab that asked.
    queueing.abort();
    queue();
  };
  const patience = setTimeout(() => inOrder(turns.wait), PATIENCE_MILLISECONDS);
  queue();
  return () => channel.postMessage("asked");
}
