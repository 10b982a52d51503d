import { parseArgs } from "node:util";
import { reportAnswers } from "./answers.js";
import { reportCutRates } from "./cut-rates.js";
import { reportDefinitions } from "./definitions.js";
import { reportEdits } from "./edits.js";
import { loadEmbeddings } from "./embeddings.js";
import { reportPages } from "./pages.js";
import { readSet } from "./question-sets.js";
import { readCorpora } from "./questions.js";
import { reportRecall } from "./recall.js";
import { readFiles } from "./texts.js";
import { reportTopics } from "./topics.js";

const USAGE =
  "npm run eval -- [CORPORA] [--set PATH]... [--all-sizes] [--embeddings MODULE] [--files FOLDER]... [--code FOLDER]... [--misses]";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    files: { type: "string", multiple: true },
    code: { type: "string", multiple: true },
    set: { type: "string", multiple: true },
    misses: { type: "boolean" },
    "all-sizes": { type: "boolean" },
    embeddings: { type: "string" },
  },
});
if (positionals.length === 0 && (values.files ?? values.code ?? values.set) === undefined) {
  console.error(`Usage: ${USAGE} (see docs/benchmarks.md for the data)`);
  process.exit(2);
}

const model = values.embeddings === undefined ? undefined : await loadEmbeddings(values.embeddings);
const corpora = positionals.flatMap(readCorpora);
if (corpora.length > 0) {
  await reportAnswers(corpora);
  await reportEdits(corpora);
  await reportTopics(corpora, model);
}
if (values.set !== undefined) {
  const sets = await Promise.all(values.set.map(readSet));
  await reportRecall(sets, model, values["all-sizes"] ?? false);
}
if (values.files !== undefined) {
  await reportCutRates(values.files, values.misses ?? false);
  await reportEdits(readFiles(values.files, /\.log$/));
  await reportPages(values.files, values.misses ?? false);
}
if (values.code !== undefined) await reportDefinitions(values.code, values.misses ?? false);
