// The core on something that is not text: clips of up to 20 seconds, cut at the longest silences.
import { resourcesOf, split } from "segmenting-text-splitters/core";

const cues = [
  { from: 0, to: 4, line: "Is that the ferry?" },
  { from: 4, to: 7, line: "No, a trawler." },
  { from: 13, to: 16, line: "The wind is turning." },
  { from: 17, to: 20, line: "Then we stay." },
  { from: 20, to: 23, line: "Until Monday." },
  { from: 31, to: 35, line: "Put the kettle on." },
];

const resources = cues.map((cue, index) => ({
  count: cue.to - cue.from,
  startIncision: cue.from - (cues[index - 1]?.to ?? 0),
  payload: cue.line,
}));

for (const { head, body, tail } of split(resources, { maxSegmentCount: 20, gapRate: 0.25 })) {
  const [before, clip, after] = [head, body, tail].map((part) =>
    resourcesOf(part).map(({ payload }) => payload),
  );
  console.log({ before, clip, after });
}
