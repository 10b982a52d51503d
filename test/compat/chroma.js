// A real Chroma server on loopback, from its npm bindings, with telemetry off.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { HERE, QUIET, freePort } from "./support.js";

export async function startChroma(folder) {
  const port = await freePort();
  const args = [
    "chroma",
    "run",
    "--host",
    "127.0.0.1",
    "--port",
    String(port),
    "--path",
    join(folder, "chroma"),
  ];
  const script = `require("chromadb-js-bindings-linux-${process.arch}-gnu").cli(${JSON.stringify(args)})`;
  const server = spawn(process.execPath, ["-e", script], {
    cwd: HERE,
    env: { ...QUIET, ANONYMIZED_TELEMETRY: "False" },
    stdio: ["ignore", "ignore", "inherit"],
  });
  const stop = () => server.kill("SIGKILL");
  for (let tries = 0; tries < 150 && server.exitCode === null; tries++) {
    const answer = await fetch(`http://127.0.0.1:${port}/api/v2/heartbeat`).catch(() => undefined);
    if (answer?.ok) return { port, stop };
    await setTimeout(200);
  }
  stop();
  throw new Error("Chroma did not start.");
}
