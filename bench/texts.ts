import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export interface NamedText {
  name: string;
  text: string;
}

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** Holds what takes minutes to work out: vectors, and the text of PDFs. */
export const CACHE_FOLDER = join(ROOT, "bench/.vectors");

export function readTexts(folder: string): NamedText[] {
  const files = readdirSync(folder).filter((file) => /\.(md|txt)$/.test(file));
  if (files.length === 0) throw new Error(`${folder} holds no .md or .txt file.`);
  return files.map((file) => ({
    name: file.replace(/\.\w+$/, ""),
    text: readFileSync(join(folder, file), "utf8"),
  }));
}

const LONGEST_FILE = 200_000;

export function findFiles(folders: string[], names: RegExp): string[] {
  return folders
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && names.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** The text files below some folders. Long ones are cut short, so that no file decides a rate. */
export function readFiles(folders: string[], names: RegExp): NamedText[] {
  return findFiles(folders, names).map((name) => {
    const text = readFileSync(name, "utf8");
    const isWhole = text.length <= LONGEST_FILE || name.endsWith(".conllu");
    return { name, text: isWhole ? text : text.slice(0, text.lastIndexOf("\n", LONGEST_FILE) + 1) };
  });
}

/** Flat, as a text that was read from a file is. */
export function repeatTo(unit: string, length: number): string {
  return Buffer.from(unit.repeat(Math.ceil(length / unit.length))).toString();
}

export function repositoryText(): NamedText {
  const pages = [...readTexts(ROOT), ...readTexts(join(ROOT, "docs"))];
  return { name: "docs", text: repeatTo(pages.map(({ text }) => text).join("\n"), 500_000) };
}

/** Adds a lower-cased copy of pubmed, with some lines of a table after one long line in ten. */
export function withLowerCase(texts: NamedText[]): NamedText[] {
  const pubmed = texts.find(({ name }) => name === "pubmed");
  if (pubmed === undefined) return texts;
  const tableAt = (index: number): string =>
    [1, 2, 3].map((row) => `\nsample ${index} | ${row}.5 | n. a. | ${index % 97}`).join("");
  const lines = pubmed.text.toLowerCase().split("\n");
  const text = lines
    .map((line, index) => (index % 10 === 9 && line.length > 200 ? line + tableAt(index) : line))
    .join("\n");
  return [...texts, { name: "pubmed, lower case", text }];
}

/** The result of slow `work` on `input`, which is kept on disk as JSON. */
export async function cached<T>(input: string, work: () => Promise<T>): Promise<T> {
  const path = join(CACHE_FOLDER, `${hashOf(input)}.json`);
  mkdirSync(CACHE_FOLDER, { recursive: true });
  if (!existsSync(path)) writeFileSync(path, JSON.stringify(await work()));
  return JSON.parse(readFileSync(path, "utf8")) as T;
}

export function hashOf(text: string): string {
  return createHash("sha1").update(text).digest("hex");
}
