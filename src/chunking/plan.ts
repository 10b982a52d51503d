import {
  checkChoice,
  checkFlag,
  checkFunction,
  checkRate,
  checkText,
  checkWhole,
  invalid,
  show,
} from "../core/checks.js";
import type { Budget } from "../core/sequence.js";
import type { Format } from "../incisions/format.js";
import { Ladder } from "../incisions/ladder.js";
import { PROSE, builtInOf, checkKeep, checkSeparators } from "../incisions/separators.js";
import type { KeepSeparator, Separator } from "../incisions/separators.js";
import type { Encoder } from "../measures/encoder.js";
import { ENCODING_NAMES, loadEncoder } from "../measures/encodings.js";
import { OwnTokenizer, isTokenizer } from "../measures/own-tokenizer.js";
import { FunctionMeasure } from "../measures/function-measure.js";
import { LengthCalls } from "../measures/length-calls.js";
import type { LengthFunction } from "../measures/length-calls.js";
import { codeUnits, countCodeUnits } from "../measures/measure.js";
import type { Measure } from "../measures/measure.js";
import { EDGE_SLACK, TokenMeasure } from "../measures/token-measure.js";
import type { TextSource } from "../text/source.js";
import { METADATA_MODES } from "./options.js";
import type { ChunkMetadata, OptionNames, Options } from "./options.js";

const DEFAULT_SIZE = 1000;
const DEFAULT_OVERLAP = 200;
/** A wider choice of cuts makes them more stable, and the chunks smaller. */
const LEAST_STABLE_SHARE = 0.4;

/** Stands in for `Infinity`: beyond any text, and still safe to calculate with. */
const ENDLESS = 2 ** 40;

/** Sizes come as shares, such as `512 * 0.1`, and as strings from the environment. */
function checkSize(name: string, value: unknown, least: number): number {
  const size = typeof value === "string" ? Number(value) : value;
  if (typeof size === "number" && size >= least) return Math.min(Math.floor(size), ENDLESS);
  throw invalid(name, `a number of at least ${least}`, value);
}

export function checkSpecialTokens(name: string, value: unknown): "all" | string[] {
  if (value === "all") return value;
  if (Array.isArray(value) && value.every((token) => typeof token === "string")) return value;
  throw invalid(name, '"all" or an array of strings', value);
}

const OUR_KEYS = /^(?:loc|head|body|tail|headings|format|oversized|parentId|__proto__|)$/;

function checkHeadingKeys(name: string, value: unknown): string[] {
  const isFree = (key: unknown): boolean => typeof key === "string" && !OUR_KEYS.test(key);
  if (Array.isArray(value) && new Set(value.filter(isFree)).size === value.length)
    return [...(value as string[])];
  throw invalid(name, "an array of different metadata keys that are not ours", value);
}

export function checkBudget(options: Options, names: OptionNames = {}): Budget {
  const { chunkSize = "chunkSize", chunkOverlap = "chunkOverlap", tailRate = "tailRate" } = names;
  const size = checkSize(chunkSize, options.chunkSize ?? DEFAULT_SIZE, 1);
  const usual = size <= DEFAULT_OVERLAP ? Math.floor(size / 5) : DEFAULT_OVERLAP;
  const overlap = checkSize(chunkOverlap, options.chunkOverlap ?? usual, 0);
  if (overlap < size)
    return { size, overlap, tailRate: checkRate(tailRate, options.tailRate ?? 0) };
  throw new RangeError(
    `Cannot have ${chunkOverlap} >= ${chunkSize}: ` +
      `${chunkOverlap} is ${show(options.chunkOverlap)} and ${chunkSize} is ${show(options.chunkSize ?? size)}.`,
  );
}

/** Options, checked and with their defaults: all that decides how texts are cut and written. */
export class Plan {
  readonly budget: Budget;
  readonly minChunkSize: number;
  readonly allowsFallback: boolean;
  /**
   * Whether every Document has the key `oversized`, and not only those that are over the size. Stores
   * with fixed columns rely on it, so it follows the options as given and not `fallsBack`.
   */
  readonly flagsEverySize: boolean;
  /** Whether it cuts plain windows of tokens, at no separator. */
  readonly cutsTokenWindows: boolean;
  readonly trimsBlanks: boolean;
  /** Whether a text of whitespace alone gives no chunks, even though whitespace is kept. */
  readonly skipsBlankText: boolean;
  readonly keepSeparator: KeepSeparator;
  readonly skipEmbeddedData: boolean;
  readonly skipFrontMatter: boolean;
  readonly splitAtHeadings: number;
  readonly prependContext: boolean;
  readonly overlapAcrossParagraphs: boolean;
  readonly stableCuts: boolean;
  readonly chunkIds: boolean;
  readonly headingKeys: string[];
  /** Whether anyone reads where in its code or data a chunk is. */
  readonly readsPaths: boolean;
  /** What stands in front of the first chunk of a text, and of each later one. */
  readonly headers: [string, string];
  readonly countedHeaders: [string, string];
  readonly chunkMetadata: ChunkMetadata;
  readonly formats: Options["formats"];
  readonly parser: Options["parser"];
  readonly topics: Options["topics"];
  readonly lengthName: string;
  private readonly countsHeaders: boolean;
  private readonly lengthFunction: LengthFunction;
  private readonly separators: Separator[];
  private readonly loadEncoder: (() => Promise<Encoder>) | undefined;
  private encoder: Encoder | undefined;
  private readonly ladders = new Map<Format | undefined, Ladder>();

  constructor(options: Options, names: OptionNames = {}) {
    const { size } = (this.budget = checkBudget(options, names));
    this.minChunkSize = checkWhole("minChunkSize", options.minChunkSize ?? Math.ceil(size / 4), 0);
    if (this.minChunkSize > size) {
      throw invalid("minChunkSize", `at most chunkSize (${size})`, this.minChunkSize);
    }

    this.keepSeparator = checkKeep("keepSeparator", options.keepSeparator ?? true);
    const given = checkSeparators(options.separators ?? [PROSE]);
    const cutsAnywhere = given.some(({ pattern }) => pattern === "");
    this.flagsEverySize = !checkFlag("allowFallback", options.allowFallback ?? cutsAnywhere);
    // Without any separator LangChain cuts anywhere, unless a parser is to say where.
    const isEmpty = given.length === 0 && !options.parser && options.allowFallback !== false;
    this.separators = isEmpty ? [PROSE] : given.map((separator) => separator.given);
    this.allowsFallback = options.allowFallback ?? (isEmpty || cutsAnywhere || !!options.fallsBack);
    this.cutsTokenWindows = builtInOf(this.separators[0]) === "tokens";
    const trims = options.stripWhitespace ?? !this.cutsTokenWindows;
    this.trimsBlanks = checkFlag("stripWhitespace", trims);
    this.skipsBlankText = options.stripWhitespace !== false;
    this.splitAtHeadings = checkWhole(
      names.splitAtHeadings ?? "splitAtHeadings",
      options.splitAtHeadings ?? 0,
      0,
    );
    this.skipEmbeddedData = checkFlag("skipEmbeddedData", options.skipEmbeddedData ?? false);
    this.skipFrontMatter = checkFlag("skipFrontMatter", options.skipFrontMatter ?? false);
    this.formats = options.formats;
    this.topics = options.topics;
    this.parser = options.parser;

    this.prependContext = checkFlag("prependContext", options.prependContext ?? false);
    this.overlapAcrossParagraphs = checkFlag(
      "overlapAcrossParagraphs",
      options.overlapAcrossParagraphs ?? true,
    );
    this.stableCuts = checkFlag("stableCuts", options.stableCuts ?? false);
    if (this.stableCuts) this.budget.leastPreferred = Math.ceil(size * LEAST_STABLE_SHARE);
    this.chunkIds = checkFlag("chunkIds", options.chunkIds ?? false);
    this.headingKeys = checkHeadingKeys(
      names.headingKeys ?? "headingKeys",
      options.headingKeys ?? [],
    );
    this.readsPaths =
      this.prependContext || this.headingKeys.length > 0 || this.formats?.isReported === true;
    const header = checkText("chunkHeader", options.chunkHeader ?? "");
    const continued = checkText("chunkOverlapHeader", options.chunkOverlapHeader ?? "(cont'd) ");
    this.headers = [header, options.appendChunkOverlapHeader ? header + continued : header];
    this.countsHeaders = checkFlag("countChunkHeader", options.countChunkHeader ?? false);
    this.countedHeaders = this.countsHeaders ? this.headers : ["", ""];
    this.chunkMetadata = options.chunkMetadata ?? "full";
    if (typeof this.chunkMetadata !== "function") {
      checkChoice(names.chunkMetadata ?? "chunkMetadata", this.chunkMetadata, METADATA_MODES);
    }

    this.lengthName = names.lengthFunction ?? "lengthFunction";
    this.lengthFunction = checkFunction(this.lengthName, options.lengthFunction ?? countCodeUnits);
    const special = {
      allowed: checkSpecialTokens("allowedSpecial", options.allowedSpecial ?? []),
      disallowed: checkSpecialTokens("disallowedSpecial", options.disallowedSpecial ?? []),
    };
    const { encodingName, tokenizer } = options;
    if (isTokenizer(tokenizer)) {
      this.encoder = new OwnTokenizer(tokenizer, special);
    } else if ((tokenizer ?? null) !== null) {
      throw invalid("tokenizer", "an object with encode and decode", tokenizer);
    } else if ((encodingName ?? null) !== null) {
      const name = checkChoice(names.encodingName ?? "encodingName", encodingName, ENCODING_NAMES);
      this.loadEncoder = () => loadEncoder(name, special);
    }
  }

  /** This plan, with `header` in front of its headers. The two share their ladders. */
  withHeader(header: string): Plan {
    const headers = this.headers.map((own) => header + own);
    const countedHeaders = this.countsHeaders ? headers : this.countedHeaders;
    return Object.assign(Object.create(Plan.prototype) as Plan, this, { headers, countedHeaders });
  }

  /** Whether `load` has nothing left to do. */
  get isLoaded(): boolean {
    return this.loadEncoder === undefined || this.encoder !== undefined;
  }

  /** Must be awaited before a text is cut in an encoding. */
  async load(): Promise<this> {
    if (this.loadEncoder !== undefined) this.encoder ??= await this.loadEncoder();
    return this;
  }

  get countsTokens(): boolean {
    return this.encoder !== undefined;
  }

  get countsCodeUnits(): boolean {
    return this.encoder === undefined && this.lengthFunction === countCodeUnits;
  }

  sizeOf(text: string): number | Promise<number> {
    return this.encoder === undefined ? this.lengthFunction(text) : this.encoder.count(text);
  }

  measureFor(source: TextSource): Measure {
    const { encoder, lengthFunction, lengthName, budget } = this;
    // Plain windows must end exactly where LangChain's do.
    const slack = this.cutsTokenWindows ? 0 : EDGE_SLACK;
    if (encoder !== undefined) return new TokenMeasure(source, encoder, slack);
    if (lengthFunction === countCodeUnits) return codeUnits;
    return new FunctionMeasure(source, new LengthCalls(lengthFunction, lengthName), budget.size);
  }

  /** With fallback off, a format cuts only between its blocks. */
  ladderFor(format: Format | undefined): Ladder {
    let ladder = this.ladders.get(format);
    if (ladder !== undefined) return ladder;
    const { separators, allowsFallback } = this;
    // The format stands where the prose ladder does, so the separators before that rank above it.
    const place =
      format === undefined
        ? -1
        : separators.findIndex((separator) => builtInOf(separator) === "prose");
    const above = separators.slice(0, Math.max(place, 0));
    const all = [
      ...above,
      ...(format?.separators ?? []),
      ...(allowsFallback ? (format?.innerSeparators ?? []) : []),
      ...separators.slice(allowsFallback ? above.length : place + 1),
    ];
    // A subclass's own parser ranks above all separators.
    const aboveParser = this.parser === undefined && format?.incisions ? above : [];
    ladder = new Ladder(checkSeparators(all, this.keepSeparator), this, format, aboveParser);
    this.ladders.set(format, ladder);
    return ladder;
  }
}
