import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";

for (const file of readdirSync("examples").filter((name) => name.endsWith(".ts"))) {
  const output = execFileSync(process.execPath, ["--import", "tsx", `examples/${file}`], {
    encoding: "utf8",
  });
  if (output.trim() === "") throw new Error(`examples/${file} printed nothing.`);
  console.log(`examples/${file}: ${output.split("\n")[0]}`);
}
