import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

function anchorsOf(page) {
  const headings = readFileSync(page, "utf8").match(/^#+ .*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .replace(/^#+ /, "")
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

/** Throws if a link on a Markdown page leads to a file or a heading that does not exist. */
export function checkLinks(page) {
  for (const [, path, anchor] of readFileSync(page, "utf8")
    .replace(/`[^`\n]*`/g, "")
    .matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
    const target = path === "" ? page : join(dirname(page), path);
    if (!existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor))) {
      throw new Error(`${page} links to ${path}#${anchor ?? ""}, which does not exist.`);
    }
  }
}
