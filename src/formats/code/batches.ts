// Follows the batches of an SQL script. T-SQL ends one with GO, and MySQL with the mark that
// DELIMITER names. A routine lasts until the end of its batch, whatever semicolons it holds.
import { nameSqlObject } from "./names.js";

/** A line such as `GO`, `GO 5` or `GO -- done`. */
export const GO = /^[ \t]*go(?: +\d+)?;?[ \t]*(?:$|--|\/\*)/im;
/** A line such as `DELIMITER $$`. With a word or a quote after it, it is a column or part of COPY. */
export const DELIMITER = /^[ \t]*delimiter[ \t]+([^\s\w'"=,()]\S{0,15})[ \t]*(?:$|--|#|\/\*)/im;

export class Batches {
  /** Whether a routine has begun, and its batch has not ended. */
  isInRoutine = false;
  /** MySQL's delimiter, unless that is the semicolon. */
  private mark: string | undefined = undefined;

  /** `command` is `GO` or `DELIMITER`. */
  constructor(private readonly command: RegExp) {}

  /** Whether a line holds only the end of the batch above it. */
  isCloser(line: string): boolean {
    return this.command === GO
      ? GO.test(line)
      : this.mark !== undefined && line.startsWith(this.mark);
  }

  /** Whether a line starts a routine that a semicolon does not end. */
  startsRoutine(line: string): boolean {
    if (this.command !== GO && this.mark === undefined) return false;
    return nameSqlObject(line)?.isFunction === true;
  }

  /** Whether a line is the dialect's command. If it names a delimiter, that is now in force. */
  readCommand(line: string): boolean {
    const match = this.command.exec(line);
    if (match !== null) this.mark = match[1] === ";" ? undefined : match[1];
    return match !== null;
  }

  /** Whether the delimiter ends the code that stops at `end`. A `#` would be read as a comment. */
  isMarkAt(text: string, end: number, comment: number): boolean {
    const { mark } = this;
    return mark !== undefined && (text.endsWith(mark, end) || text.startsWith(mark, comment));
  }
}
