import { readdirSync, statSync } from "node:fs";
import type { Stats } from "node:fs";
import { join } from "node:path";

export interface Entry {
  path: string;
  /** Whether a walk found it. Such a file is left out if it is binary, and a named one fails. */
  isFound: boolean;
  /** Why a folder could not be read. */
  error?: unknown;
}

function statOrNothing(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

const identityOf = ({ dev, ino }: Stats): string => `${dev} ${ino}`;

/** The files named, and those in the folders named, in the order of their names. */
export class Walk {
  /**
   * How many entries were skipped: hidden files, `node_modules`, broken or circular links, and the
   * output file.
   */
  leftOut = 0;
  private readonly seen = new Set<string>();

  constructor(output: Stats | undefined) {
    if (output !== undefined) this.seen.add(identityOf(output));
  }

  entriesOf(paths: string[]): Entry[] {
    return paths.flatMap((path) => {
      const stats = path === "-" ? undefined : statOrNothing(path);
      return stats?.isDirectory() ? this.within(path, stats) : [{ path, isFound: false }];
    });
  }

  private within(folder: string, stats: Stats): Entry[] {
    this.seen.add(identityOf(stats));
    let names: string[];
    try {
      names = readdirSync(folder).sort();
    } catch (error) {
      return [{ path: folder, isFound: true, error }];
    }
    return names.flatMap((name) => {
      const path = join(folder, name);
      const found =
        name.startsWith(".") || name === "node_modules" ? undefined : statOrNothing(path);
      if (found !== undefined && !this.seen.has(identityOf(found))) {
        if (found.isDirectory()) return this.within(path, found);
        if (found.isFile()) return [{ path: path === "-" ? "./-" : path, isFound: true }];
      }
      this.leftOut++;
      return [];
    });
  }
}
