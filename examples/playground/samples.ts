export interface Sample {
  name: string;
  source: string;
  /** The splitter that suits it. */
  kind: string;
  text: string;
}

const PROSE = `The night ferry

The last boat leaves the island at ten, unless fog holds it back. Most passengers are cooks and cleaners from the two hotels, who sleep through the crossing with their heads against the windows. The skipper dims the cabin lights for them as soon as the harbour wall is behind. In winter there may be only three or four aboard, and he knows where each of them will sit.

Fares are paid on board. A single ticket costs 4.50, and a bicycle goes free.

Halfway across, the ferry passes a sandbank where seals haul out at low tide. It moves a little with every storm, so the channel is sounded again each spring and the buoys are dragged to their new places. Old charts show it almost a mile further east. Nobody has run aground there for years, but the crew still slows down out of habit.
`;

const MARKDOWN = `# Harbour guide

Visiting boats may stay for up to seven nights. Call the office on channel 12 before you pass the outer light, and wait there until a berth has been named.

## Fees

Pay at the office or at the machine beside the showers.

| Length | Summer | Winter | Includes |
| --- | --- | --- | --- |
| Up to 6 m | 12 | 8 | Water |
| Up to 9 m | 18 | 11 | Water and power |
| Up to 12 m | 26 | 15 | Water and power |
| Longer | 40 | 22 | Water, power and a tender |

## Booking a berth

A script can ask for a berth, and gets its number back.

\`\`\`sh
# Ask for two nights.
harbour book --boat "Tern" --length 8.5 --nights 2

# Give the berth back early.
harbour cancel --boat "Tern"
\`\`\`

A booking lapses at dusk if the boat has not arrived.
`;

const WRAPPED = `CARE OF WOODEN OARS

Rinse both oars in fresh water after every trip, and stand them
upright with the blades down. Salt that is left to dry draws damp
into the grain, which lifts the varnish from below. A crack that
is found early can be glued, but one that has turned grey must be
cut out. Never store an oar flat across two hooks, because it will
slowly sag under its own weight and keep that shape for good.

Once a year, take off the leathers and look at the wood beneath
them. Sand it smooth, give it three thin coats, and let each coat
harden for a day. The grips stay bare, since varnish there raises
blisters. A little linseed oil is all that they need.
`;

const CODE = `const FEES = { small: 12, medium: 18, large: 26 };

/** Gives the fee for one night. */
export function nightlyFee(length) {
  if (length <= 6) return FEES.small;

  if (length <= 9) return FEES.medium;
  return FEES.large;
}

/** The seventh night is free. */
export function bill(boat, nights) {
  const paid = nights - Math.floor(nights / 7);

  const total = paid * nightlyFee(boat.length);
  return { boat: boat.name, nights, total };
}

export class Harbour {
  berths = new Map();

  /** Takes the first berth that is free. */
  moor(boat) {
    let number = 1;
    while (this.berths.has(number)) number++;

    this.berths.set(number, boat);
    return number;
  }

  leave(number) {
    this.berths.delete(number);
  }
}
`;

const CSV = `Date,Boat,Length,Berth,Remarks
2025-05-02,Tern,8.5,4,Arrived at noon
2025-05-02,Puffin,5.9,11,"Engine trouble.
Towed in from the outer light."
2025-05-03,Gannet,11.2,2,Needs shore power
2025-05-04,Skua,7.4,6,"Two dogs aboard.
Asked for a berth near the steps."
2025-05-06,Eider,9.0,5,Paid for a week
2025-05-07,Fulmar,13.6,1,"Draws two metres.
Can leave only at high water."
2025-05-07,Dunlin,4.8,12,Day visitor
2025-05-09,Petrel,10.1,3,"Mast to be lifted.
The crane is booked for Monday."
`;

export const SAMPLES: Sample[] = [
  { name: "Prose", source: "ferry.txt", kind: "RecursiveCharacterTextSplitter", text: PROSE },
  { name: "Markdown", source: "guide.md", kind: "MarkdownTextSplitter", text: MARKDOWN },
  {
    name: "Wrapped text",
    source: "oars.txt",
    kind: "RecursiveCharacterTextSplitter",
    text: WRAPPED,
  },
  { name: "Code", source: "fees.js", kind: "js", text: CODE },
  { name: "CSV", source: "arrivals.csv", kind: "AdaptiveTextSplitter", text: CSV },
];
