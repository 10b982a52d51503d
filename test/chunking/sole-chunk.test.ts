import fc from "fast-check";
import {
  AdaptiveTextSplitter,
  CharacterTextSplitter,
  RecursiveCharacterTextSplitter,
} from "../../src";
import { check } from "../support/check";
import { anyText } from "../support/texts";

const fields = fc.record({
  stripWhitespace: fc.constantFrom(undefined, true, false),
  prependContext: fc.boolean(),
  keepSeparator: fc.boolean(),
});

// Each class gets every option, and warns of those that are not its own.
jest.spyOn(console, "warn").mockImplementation();

// splitChunks always asks the planner.
test.each([RecursiveCharacterTextSplitter, CharacterTextSplitter, AdaptiveTextSplitter])(
  "%p gives the planner's chunk for a text that fits",
  (Splitter) =>
    check(
      fc.asyncProperty(
        fc.oneof(anyText, fc.constantFrom("", " \n", ",a,")),
        fields,
        async (text, fields) => {
          const splitter = new Splitter({
            ...fields,
            separator: ",",
            chunkMetadata: (chunk) => chunk,
          });
          const chunks = await splitter.splitChunks(text);
          expect((await splitter.createDocuments([text])).map(({ metadata }) => metadata)).toEqual(
            chunks,
          );
          expect(await splitter.splitText(text)).toEqual(
            chunks.map(({ context = "", text }) => context + text),
          );
        },
      ),
    ),
);
