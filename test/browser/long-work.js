/** A grid that takes many seconds. */
export const LONG_GRID = { nodes: 12_000, steps: 12_000 };

/** Starts watching for that grid to reach a worker. Gives two waits: until it has, and until that worker is stopped. */
export async function watchLongWork(page) {
  await page.evaluate((nodes) => {
    const { postMessage, terminate } = Worker.prototype;
    Worker.prototype.postMessage = function (request) {
      if (JSON.stringify(request).includes(`"nodes":${nodes}`)) window.longWorker = this;
      postMessage.call(this, request);
    };
    Worker.prototype.terminate = function () {
      window.isLongWorkStopped ||= this === window.longWorker;
      terminate.call(this);
    };
  }, LONG_GRID.nodes);
  return {
    started: () => page.waitForFunction(() => window.longWorker),
    stopped: () => page.waitForFunction(() => window.isLongWorkStopped),
  };
}
