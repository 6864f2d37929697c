import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, statSync } from "node:fs";

const programOf = (suite) => `.cache/bench/${suite}-peer`;

const hasQuantLib = () =>
  spawnSync("g++", ["-fsyntax-only", "-x", "c++", "-"], { input: "#include <ql/version.hpp>" }).status === 0;

/** Compiles a suite's QuantLib program if it is out of date. False, with a message, where QuantLib is absent. */
export function buildPeer(suite) {
  const source = `bench/peers/${suite}.cpp`;
  const program = programOf(suite);
  const isFresh =
    existsSync(program) &&
    [source, "bench/peers/peer.hpp"].every((file) => statSync(file).mtimeMs < statSync(program).mtimeMs);
  if (isFresh) return true;
  if (!hasQuantLib()) {
    console.log(`Skipping ${suite}: it needs g++ and QuantLib (on Debian, apt-get install g++ libquantlib0-dev).`);
    return false;
  }
  console.log(`Compiling ${source}`);
  mkdirSync(".cache/bench", { recursive: true });
  execFileSync("g++", ["-O2", "-std=c++17", "-DNDEBUG", source, "-o", program, "-lQuantLib"], { stdio: "inherit" });
  return true;
}

/**
 * Runs one of a peer's jobs over rows of numbers, on one core. Gives its value for each row (NaN where it threw), and
 * its microseconds a row in the fastest of `repeats` passes.
 */
export function runPeer(suite, job, rows, repeats = 3) {
  const output = execFileSync(programOf(suite), [job, String(repeats)], {
    input: rows.map((row) => row.join(" ")).join("\n"),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    env: { ...process.env, OMP_NUM_THREADS: "1" },
  });
  const [time, ...values] = output.trim().split("\n").map(Number);
  return { time, values };
}
