import { CharacterTextSplitter, RecursiveCharacterTextSplitter } from "../../src";
import { expectCuts } from "../support/texts";

/** One character too small for the whole text, so that exactly one cut must be chosen. */
const almostFitting = (marked, fields = {}) =>
  new RecursiveCharacterTextSplitter({
    chunkSize: marked.length - 2,
    chunkOverlap: 0,
    minChunkSize: 0,
    ...fields,
  });

test.each([
  "One.│\n \nTwo.\nThree. Four",
  "One.│\r\rTwo.\rThree. Four",
  "One.│\nTwo. Three\nFour",
  "One. Two│\nThree four",
  "One│\nTwo\nthree, four",
  "One│\ntwo, three four",
  "One,│ two three four",
  'He said "Row."│ We rowed on',
  "We met.│ Ask J. R. Gull now",
  "We met.│ It cost 3.50 or so",
  "We met.│ See Fig. 3 and no. 4 now",
  "We met.│ The U.S. Navy came, e.g. Monday",
  "We said no.│ Then we left the bay",
  'We met.│ "Why?" she asked us',
  "we met.│ then acme inc. sold the boat",
  "Выехали рано.│ Нас ждал А. Чайкин дома",
  "هل وصلنا؟│ لا ليس بعد",
  "नाव चली।│ हवा तेज़ थी",
  "他说：「走吧。」│我们，就走了",
  "We met.\\n\\n│Then we left the bay",
  "Go.│ Steps:\\n1. Rinse it",
  "今天早上下雨了我们没有│出海",
  "ฉันชอบกินข้าวกับ│ปลา",
])("the prose ladder cuts %j", (marked) => expectCuts(almostFitting(marked), marked));

test.each([
  ["One. Two│ three", { separators: [" ", ""] }],
  ["a│;b,c", { separators: [",", { pattern: ";", level: 9 }], keepSeparator: "start" }],
  [
    "a;b,│c",
    {
      separators: [
        { pattern: ";", level: 1 },
        { pattern: ",", level: 1 },
      ],
    },
  ],
  ["a#│b c", { separators: ["#"], keepSeparator: "end" }],
  ["a#│b c", { separators: [{ pattern: "#", keep: "end" }], keepSeparator: false }],
  ["one│Two", { separators: [/(?=(T))/y] }],
  ["one│TWO x", { separators: [/two/gi, " "] }],
  ["one two│ three", { separators: ["\n", ""] }],
  ["abc de│f", { separators: [""] }],
])("cuts %j with %p", (marked, fields) => expectCuts(almostFitting(marked, fields), marked));

test.each([
  [true, ["One two.", "\n\nThree."]],
  ["end", ["One two.\n\n", "Three."]],
])("keepSeparator %p says where kept whitespace goes", async (keepSeparator, chunks) => {
  const splitter = new RecursiveCharacterTextSplitter({
    chunkSize: 12,
    chunkOverlap: 0,
    stripWhitespace: false,
    keepSeparator,
  });
  expect(await splitter.splitText(chunks.join(""))).toEqual(chunks);
});

test.each([
  [",oak,elm", 9, [",oak,elm"]],
  [",oak,elm", 3, ["oak", "elm"]],
  ["oak,,, ,,,,,elm,,,", 4, ["oak", "elm"]],
])("a dropped separator goes only at a cut: %j at %d", async (text, chunkSize, chunks) => {
  expect(await new CharacterTextSplitter({ separator: ",", chunkSize }).splitText(text)).toEqual(
    chunks,
  );
});

test("a scrap does not break a sentence that fits", () =>
  expectCuts(
    new RecursiveCharacterTextSplitter({ chunkSize: 24, chunkOverlap: 0 }),
    "Hi.│\n\nThe tide turned at noon.│ We rowed back.",
  ));
