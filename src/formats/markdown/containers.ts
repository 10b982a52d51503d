import type { Incision } from "../../incisions/structure.js";
import { BEFORE_SOLID_BLOCK, BLOCK, CLINGING_LINE, HEADING } from "../../incisions/levels.js";

/**
 * Subtracted from the levels of the blocks inside a container. It is more than any nesting of lists
 * and quotations subtracts.
 */
const DEPTH = 100;
const MOST_OPEN = 32;

// A component, or an element that groups blocks. It opens a line, and closes at either end of one.
const NAME = String.raw`([A-Z][\w.]*|details|div|section|figure|aside|blockquote|table)`;
const TAG = new RegExp(
  String.raw`^[ \t>]*<(/?)${NAME}(?![\w.-])(?!.*/>\s*$)|</${NAME}>[ \t]*$`,
  "gm",
);
// ":::tip", "/// note", "{% tab %}" or "{% endtab %}", "{{< note >}}" or "{{< /note >}}"
const MARKER = /^[\s>]*(?:([:/]){3,}\s*(\S?)|\{[{%<\s-]+(end|\/)?\s*([\w-]+))/;

interface Open {
  name: string;
  block: Incision;
  /** The index of the first incision inside it. */
  first: number;
}

/**
 * Keeps containers whole, such as `:::tip` to `:::`, or `<details>` to `</details>`. Only the
 * closing marker proves a container, so the incisions inside it are lowered then, after they have
 * been handed out.
 */
export class Containers {
  private open: Open[] = [];
  private inside: Incision[] = [];

  get areOpen(): boolean {
    return this.open.length > 0;
  }

  addBlock(incision: Incision): void {
    if (this.areOpen) this.inside.push(incision);
  }

  readMarker(line: string, block: Incision): void {
    const [, sign, label, closer, name] = MARKER.exec(line) ?? [];
    if (sign === undefined ? closer === undefined : label !== "") this.start(sign ?? name, block);
    else this.end(sign ?? name, block);
  }

  readTags(source: string, block: Incision): void {
    if (!source.includes("<")) return;
    for (const { 1: slash, 2: name, 3: closing, index } of source.matchAll(TAG)) {
      if (slash === "") this.start(name, block);
      else this.end(name ?? closing, slash === "/" && index === 0 ? block : undefined);
    }
  }

  private start(name: string, block: Incision): void {
    if (this.open.push({ name, block, first: this.inside.length }) > MOST_OPEN) this.open.shift();
  }

  /** `closer` is the block that the closing marker starts. */
  private end(name: string, closer: Incision | undefined): void {
    const index = this.open.findLastIndex((open) => open.name === name);
    if (index < 0) return;
    const [{ block, first }] = this.open.splice(index);
    const blocks = this.inside.slice(first);
    for (const incision of blocks) {
      if (incision.level > BLOCK) incision.level = BLOCK - 1 - (HEADING - incision.level);
      else if (incision.level > BEFORE_SOLID_BLOCK) incision.level -= DEPTH;
    }
    if (blocks.length > 0) {
      blocks[0].level = Math.min(blocks[0].level, BEFORE_SOLID_BLOCK);
      block.wholeUntil ??= blocks[0].position + 1;
      if (closer !== undefined && closer.level > 0) closer.level = CLINGING_LINE;
    }
    if (!this.areOpen) this.inside = [];
  }
}
