/** Runs something, and gives its result with the microseconds that passed and that all of this process's threads spent. */
export async function clocked(run) {
  const [usage, start] = [process.cpuUsage(), performance.now()];
  const result = await run();
  const { user, system } = process.cpuUsage(usage);
  return { result, processor: user + system, elapsed: 1000 * (performance.now() - start) };
}
