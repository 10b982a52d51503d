import { parseArgs } from "node:util";
import { reportAnswers } from "./answers.js";
import { reportCutRates } from "./cut-rates.js";
import { reportPages } from "./pages.js";
import { readCorpora } from "./questions.js";

const USAGE = "npm run eval -- [CORPORA] [--files FOLDER]... [--misses]";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { files: { type: "string", multiple: true }, misses: { type: "boolean" } },
});
if (positionals.length === 0 && values.files === undefined) {
  console.error(`Usage: ${USAGE} (see docs/benchmarks.md for the data)`);
  process.exit(2);
}

const corpora = positionals.flatMap(readCorpora);
if (corpora.length > 0) await reportAnswers(corpora);
if (values.files !== undefined) {
  await reportCutRates(values.files, values.misses ?? false);
  await reportPages(values.files, values.misses ?? false);
}
