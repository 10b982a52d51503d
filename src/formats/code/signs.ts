import { PROSE_LINE, countIn } from "../sample.js";
import type { Sample } from "../sample.js";

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join("|"));
}

const STATEMENT = anyOf(
  /[{([]$|^\s*[)\]}]+[;,]?$|[)\]}"'\w+-];$|\) ?\{|\};|\);/,
  /^\s*(?:(?:export|const|let|var|local|val) )*[\w$.[\]"'-]+(?:: [\w[\]., |]+)? ?(?:[+\-*|:]?=) ?\S/,
  /^\s*(?:async )?(?:def|fn|func|fun|function|sub) [\w.:$]+ ?[(<]|^\s*def [\w.?!]+$/,
  /^\s*(?:class|module) [A-Z_]\w*(?:\(.*\)|:| < .*)?:?$/,
  /^\s*(?:import [\w.{*"'].{0,80}(?:from|["';])|import [\w.]+(?: as \w+)?$|from [\w.]+ import |package [\w.]+;?$|use [\w:]+::|require[ (]["'])/,
  /^\s*(?:(?:if|elif|for|while|with|except) .*|else|try|finally|except):$|; (?:then|do)$|^\s*(?:fi|done|esac|end|else|pass|break|continue|;;)$/,
  /^\s+(?:return|raise|yield|assert)\b|^\s*(?:echo|exit|export|set|exec) [-"$\w]\S*(?:$|=| "?\$)|^\s*echo ["']/,
  /^\s*[\w$.]+\(.*\)[;,]?$|^\s*@[\w.]+(?:\(.*)?$/,
  /^\s*# ?(?:include ?[<"]|define [A-Z_]|ifn?def \w+$|endif\b|pragma |if defined)/,
  /^\s*["'][^"']*["'] ?(?::|,$)|^\s*(?:-?[\d.]+|0x\w+),(?:(?!\d)|.*,$)|^\s+\S+(?: \S+){0,2},$/,
  /^\s*(?:SELECT|INSERT INTO|CREATE (?:OR|TABLE|INDEX|FUNCTION|VIEW|TYPE)|ALTER [A-Z]+|DROP [A-Z]+|FROM \w|WHERE \w|UPDATE \w+ SET)/,
);
const SETTING = /^\s*(?:- )?[a-z_$][\w./-]*:(?: |$)|^\s+[A-Z][\w-]*:(?: \S+)?$/;
const DECLARATION = /^\s*(?:#!\s?\/|<\?php|[{[]\s*(?:"[^"\n]*"\s*[:,\]]|[{[]\s*["{[\d]|[}\]]\s*$))/;
export const LIST_ITEM = /^\s*(?:[-*+]|\d+\.) +\S/;

export function isStatement(line: string): boolean {
  return STATEMENT.test(line) && (/[={}(]/.test(line) || !PROSE_LINE.test(line));
}

export function codeScore(sample: Sample): number {
  const prose = countIn(sample.others, PROSE_LINE);
  const keys = countIn(sample.others, SETTING);
  const settings =
    keys >= 2 && keys > prose ? keys + Math.min(sample.count(LIST_ITEM), 4 * keys) : 0;
  const code = sample.code.length + settings;
  // A line with # is a comment where code stands around it, and else perhaps a heading.
  const sure = code + sample.comments + (code > prose ? sample.hashes.length : 0);
  const share = sure / (sure + prose + (sample.size - sure - prose) / 2 || 1);
  return (DECLARATION.test(sample.text) ? 1 : 0) + share;
}
