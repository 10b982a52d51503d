import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export interface NamedText {
  name: string;
  text: string;
}

const ROOT = fileURLToPath(new URL("..", import.meta.url));

export function readTexts(folder: string): NamedText[] {
  const files = readdirSync(folder).filter((file) => /\.(md|txt)$/.test(file));
  if (files.length === 0) throw new Error(`${folder} holds no .md or .txt file.`);
  return files.map((file) => ({
    name: file.replace(/\.\w+$/, ""),
    text: readFileSync(join(folder, file), "utf8"),
  }));
}

/** Flat, as a text that was read from a file is. */
export function repeatTo(unit: string, length: number): string {
  return Buffer.from(unit.repeat(Math.ceil(length / unit.length))).toString();
}

export function repositoryText(): NamedText {
  const pages = [...readTexts(ROOT), ...readTexts(join(ROOT, "docs"))];
  return { name: "docs", text: repeatTo(pages.map(({ text }) => text).join("\n"), 500_000) };
}
