import { AdaptiveTextSplitter } from "../../src";
import { expectCuts } from "../support/texts";

test.each([
  ["dialogue", "Q: Sail?\n│A: No.\n\nThe plan is this: wait."],
  ["dialogue", "[10:01] Ann: Sail?\n│[10:02] Dr. Bo Li: No.\nToo windy."],
  ["dialogue", "Ann (0:01): Sail?\n│00:00:05\nBo: No.\nToo windy."],
  ["dialogue", "10:01 <ann> sail?\n│10:02 <bo> no.\nToo windy."],
  ["dialogue", "小王：走吗？\n│小李：不走。\n风太大。"],
  ["dialogue", "Ann: It rains.\n│Bo: Shall we sail?\nAnn: No."],
  ["subtitles", "WEBVTT\n\n│intro\n00:01.000 --> 00:02.000\nRow. Now"],
  ["asciidoc", "It is open.\n\n│.Steps\n[source,sh]\n----\nmake\n\nmake all\n----"],
  ["email", "Ja.\n│Von: b\nAn: a\nBetreff: Boot\n\nSegeln?"],
  ["logs", "INFO up\n│ERROR down.\nTraceback:\n\n  File a\nValueError: b"],
  ["logs", "2026-01-02T10:00:01Z up\n│[2026-01-02 10:00:02,5] down.\n\tat a\nCaused by: b"],
  ["logs", "Jan  2 10:00:01 pier up\n│Jan  2 10:00:02 pier down.\n\tat a"],
  ["email", "From: a\nTo: b\n\nHi.\n\n│From: b\nTo: a\nSubject: Re\n\nHello.\n\nBye."],
  ["email", "Yes.\n│-----Original Message-----\nFrom: b\nSent: Monday\nTo: a\n\nSail?"],
  ["email", "Yes.\n\n│On Monday, Bo wrote:\n\n> Sail?\n>\n> Today?"],
  ["email", "From: a\nTo: b\n\n│Hi.\n\nWe sail at dawn."],
  ["email", "Yes.\n│> Sail?\n>\n> Today?"],
])("%s cuts %j", async (format, text) => {
  for (const marked of [text, text.replaceAll("\n", "\r\n")]) {
    await expectCuts(
      new AdaptiveTextSplitter({ format, chunkSize: marked.length - 2, chunkOverlap: 0 }),
      marked,
    );
  }
});
