import { execFile, execFileSync, spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { createInterface } from "node:readline";
import { promisify } from "node:util";

const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: "1" };

/** Such as "1.29", or `undefined` without g++ or QuantLib. */
export function quantLibVersion() {
  const input = "#include <ql/version.hpp>\nQL_VERSION";
  const { status, stdout } = spawnSync("g++", ["-E", "-P", "-x", "c++", "-"], {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return status === 0 ? JSON.parse(stdout.trim().split("\n").at(-1)) : undefined;
}

/** The program of bench/peers/NAME.cpp, and the compiler's arguments if its source has changed. */
function planFor(name) {
  const source = `bench/peers/${name}.cpp`;
  const hash = createHash("sha1").update(readFileSync(source)).update(readFileSync("bench/peers/peer.hpp"));
  const program = `.cache/bench/${name}-peer-${hash.digest("hex").slice(0, 8)}`;
  if (existsSync(program)) return { program };
  if (!quantLibVersion()) {
    const message = "It needs g++ and QuantLib (on Debian, apt-get install g++ libquantlib0-dev).";
    throw Object.assign(new Error(message), { isMissingPeer: true });
  }
  console.error(`Compiling ${source}`);
  mkdirSync(".cache/bench", { recursive: true });
  return { program, compile: ["-O2", "-std=c++17", "-DNDEBUG", source, "-o", program, "-lQuantLib"] };
}

function buildPeer(name) {
  const { program, compile } = planFor(name);
  if (compile) execFileSync("g++", compile, { stdio: "inherit" });
  return program;
}

/** Builds several peers, one on each core. */
export async function buildPeers(names) {
  const left = [...names];
  async function buildEach() {
    while (left.length > 0) {
      const { compile } = planFor(left.shift());
      if (compile) await promisify(execFile)("g++", compile);
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, buildEach));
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
