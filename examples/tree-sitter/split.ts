// Elixir, cut and named by tree-sitter: npm run example:tree-sitter -- [FILE.ex]
import { readFileSync } from "node:fs";
import { ElixirSplitter } from "./elixir-splitter.js";

const SAMPLE = `defmodule Harbour.Fees do
  @moduledoc "What a boat pays in Tórshavn ⚓."

  @doc "The fee for one night."
  def nightly(boat) do
    base = boat.length * 2

    base + power(boat)
  end

  # Only guests pay for power.
  defp power(boat) when boat.guest do
    meter = Meter.read(boat.berth)

    meter.used * 3
  end
end
`;

const file = process.argv[2];
const splitter = new ElixirSplitter(file ? {} : { chunkSize: 150, chunkOverlap: 30 });
const chunks = await splitter.createDocuments([file ? readFileSync(file, "utf8") : SAMPLE]);

// Quoting keeps control characters away from the terminal.
const quote = (text: string): string =>
  JSON.stringify(text).replace(/[\x7f-\x9f]/g, encodeURIComponent);
for (const { pageContent, metadata } of chunks)
  console.log(`${quote(metadata.headings)}: ${quote(pageContent)}`);

const paths = chunks.map(({ metadata }) => metadata.headings).join(", ");
const areWhole = chunks.slice(1).every(({ pageContent }) => /^ {2}[@#][^]*end$/.test(pageContent));
if (!file && (!areWhole || paths !== "Harbour.Fees, Harbour.Fees > nightly, Harbour.Fees > power"))
  throw new Error("The functions were not kept whole and named.");

// A chain of `|>` nests one level deeper with each line.
const chain = `boat${"\n|> row()".repeat(5000)}`;
if (!file && (await splitter.splitText(chain)).some((chunk) => !chunk.endsWith("row()")))
  throw new Error("A long chain was not cut between its lines.");
