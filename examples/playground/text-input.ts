// The ways in for a text: typing, pasting, a file and a drop.

/** A text area gets slow on a longer text. It then shows only the start, and cannot be edited. */
const LONGEST_EDITABLE = 100_000;
const PREVIEW_LENGTH = 5000;

function decode(bytes: Uint8Array): string {
  const mark = bytes.subarray(0, 2).join();
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[mark] ?? "utf-8";
  const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  if (text.includes("\0") || text.startsWith("%PDF-")) throw new Error("This is no text.");
  return text;
}

export class TextInput {
  /** The text itself. A text area would turn each CRLF into a line feed. */
  text = "";
  source = "";

  constructor(
    private readonly area: HTMLTextAreaElement,
    picker: HTMLInputElement,
    private readonly note: HTMLElement,
    private readonly onChange: () => void,
  ) {
    area.addEventListener("input", () => {
      this.text = area.value;
      note.textContent = "";
      onChange();
    });
    area.addEventListener("paste", (event) => this.paste(event));
    picker.addEventListener("change", () => {
      void this.open(picker.files?.[0]);
      picker.value = "";
    });
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => {
      const file = event.dataTransfer?.files[0];
      if (file !== undefined) event.preventDefault();
      void this.open(file);
    });
  }

  set(text: string, source: string): void {
    const { area, note } = this;
    [this.text, this.source] = [text, source];
    area.readOnly = text.length > LONGEST_EDITABLE;
    area.value = area.readOnly ? text.slice(0, PREVIEW_LENGTH) : text;
    note.textContent = area.readOnly
      ? `All ${text.length.toLocaleString("en")} characters are split, but this box shows only their start. Paste or open another text to replace them.`
      : "";
    this.onChange();
  }

  private paste(event: ClipboardEvent): void {
    const { readOnly, value, selectionStart, selectionEnd } = this.area;
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    const around = readOnly
      ? ["", ""]
      : [value.slice(0, selectionStart), value.slice(selectionEnd)];
    // A new text must not keep the old file's name, whose extension would choose its format.
    if (around.join("") === "") this.source = "pasted";
    if (!readOnly && pasted.length <= LONGEST_EDITABLE) return;
    event.preventDefault();
    this.set(around.join(pasted), this.source);
  }

  private async open(file: File | undefined): Promise<void> {
    if (file === undefined) return;
    let text: string;
    try {
      text = decode(new Uint8Array(await file.arrayBuffer()));
    } catch {
      this.note.textContent = `${file.name} is not text in UTF-8 or UTF-16. Copy its text and paste it here, or convert the file first.`;
      return;
    }
    this.set(text, file.name);
  }
}
