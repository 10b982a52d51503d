const PAGES = [
  [
    "The harbour shuts at dusk, in summer and in winter.",
    "Boats that come in later than that must",
  ],
  [
    "wait at the outer buoy until a pilot boards.",
    "Fuel is sold at the north dock, and water is free.",
  ],
  ["Dogs are welcome on a lead.", "Fees are paid at the office, by the length of the boat."],
];

function contentOf(lines: string[], number: number): string {
  const at = (y: number, text: string): string => `BT /F1 12 Tf 72 ${y} Td (${text}) Tj ET`;
  const body = lines.map((line, index) => at(700 - 16 * index, line));
  const stream = [at(760, "Harbour Handbook"), ...body, at(40, `Page ${number}`)].join("\n");
  return `<< /Length ${stream.length} >>\nstream\n${stream}\nendstream`;
}

/** Three pages with a running head and page numbers, and a sentence that crosses the first break. */
export function samplePdf(): Blob {
  const font = "<< /Font << /F1 << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>";
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    `<< /Type /Pages /Count ${PAGES.length} /Kids [${PAGES.map((_, index) => `${3 + 2 * index} 0 R`).join(" ")}] >>`,
    ...PAGES.flatMap((lines, index) => [
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources ${font} /Contents ${4 + 2 * index} 0 R >>`,
      contentOf(lines, index + 1),
    ]),
  ];
  let pdf = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(pdf.length).padStart(10, "0")} 00000 n \n`;
    pdf += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${pdf.length}\n%%EOF\n`;
  return new Blob([pdf, table, trailer], { type: "application/pdf" });
}
