import { execFileSync, spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";

const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: "1" };

const hasQuantLib = () =>
  spawnSync("g++", ["-fsyntax-only", "-x", "c++", "-"], { input: "#include <ql/version.hpp>" }).status === 0;

/** The program of bench/peers/NAME.cpp, compiled if its source has changed. */
export function buildPeer(name) {
  const source = `bench/peers/${name}.cpp`;
  const hash = createHash("sha1").update(readFileSync(source)).update(readFileSync("bench/peers/peer.hpp"));
  const program = `.cache/bench/${name}-peer-${hash.digest("hex").slice(0, 8)}`;
  if (existsSync(program)) return program;
  if (!hasQuantLib()) {
    const message = "It needs g++ and QuantLib (on Debian, apt-get install g++ libquantlib0-dev).";
    throw Object.assign(new Error(message), { isMissingPeer: true });
  }
  console.error(`Compiling ${source}`);
  mkdirSync(".cache/bench", { recursive: true });
  execFileSync("g++", ["-O2", "-std=c++17", "-DNDEBUG", source, "-o", program, "-lQuantLib"], { stdio: "inherit" });
  return program;
}

const written = (rows) => `${rows.map((row) => row.join(" ")).join("\n")}\n\n`;

function answerIn(line) {
  const [time, ...values] = line.split(" ").map(Number);
  return { time, values };
}

/** One pass of a peer's job over rows of numbers: its value for each row (NaN where it threw), and its microseconds a row. */
export function runPeer(program, job, rows) {
  const options = { input: `${written(rows)}0\n`, encoding: "utf8", maxBuffer: 2 ** 28, env: ONE_THREAD };
  const { time, values } = answerIn(execFileSync(buildPeer(program), [job], options));
  return { time: time / rows.length, values };
}

/** A side: a job of bench/peers/PROGRAM.cpp, in one process for all its turns. Its time is for one of `items`. */
export const quantLib = (program, job, rows, { items = rows.length } = {}) => ({
  async open() {
    const child = spawn(buildPeer(program), [job], { env: ONE_THREAD, stdio: ["pipe", "pipe", "inherit"] });
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    child.stdin.write(written(rows));
    return {
      items,
      async turn(least) {
        child.stdin.write(`${least}\n`);
        const { value, done } = await lines.next();
        if (done) throw new Error(`The peer ${program} stopped in its job "${job}".`);
        const { time, values } = answerIn(value);
        return { processor: time, elapsed: time, values };
      },
      close: () => child.stdin.end(),
    };
  },
});
