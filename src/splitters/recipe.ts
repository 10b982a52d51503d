import { createJob } from "../chunking/job.js";
import type { Format, Job, JobOptions } from "../chunking/job.js";
import { loadEncoder } from "../measures/encodings.js";
import type { SpecialTokens } from "../measures/encodings.js";
import { measureWith } from "../measures/function-measure.js";
import { measureCodeUnits } from "../measures/measure.js";
import type { MeasureFactory } from "../measures/measure.js";
import { EDGE_SLACK, TokenMeasure } from "../measures/token-measure.js";
import { TOKENS } from "../incisions/separators.js";
import type { Separator } from "../incisions/separators.js";
import { defaultMinChunkSize } from "../chunking/settings.js";
import type { Incision } from "../incisions/structure.js";
import type { DocumentStyle } from "../documents/documents.js";
import { checkParams } from "./params.js";
import type { SegmentingTextSplitterParams } from "./params.js";

/** The key of the method by which the built-in subclasses describe themselves. */
export const TRAITS = Symbol("traits");

export interface Traits {
  specialTokens?: SpecialTokens;
  formatOf?: (text: string, source?: string) => Format & { name: string };
  /** How much of a text `formatOf` reads. */
  sampleLength?: number;
  reportsFormat?: boolean;
}

interface Ingredients {
  params: SegmentingTextSplitterParams;
  chunkOverlap: number;
  separators: Separator[];
  traits: Traits;
  headers: [string, string];
  ownParser: ((text: string, source?: string) => Iterable<Incision> | undefined) | undefined;
}

interface Plan {
  job: Job;
  style: DocumentStyle;
}

type SizeOf = (text: string) => number | Promise<number>;

/** The default `lengthFunction`. It is known by identity, and then never has to be called. */
export function countCodeUnits(text: string): number {
  return text.length;
}

/** A splitter's fields as they stand at the start of a call, checked and ready to cut with. */
export class Recipe {
  private readonly options: JobOptions;
  private readonly plans = new Map<Format | undefined, Plan>();

  static async create(ingredients: Ingredients): Promise<Recipe> {
    const { params, chunkOverlap, separators, traits } = ingredients;
    checkParams({ ...params, chunkOverlap });
    if (params.encodingName) {
      const special = traits.specialTokens ?? { allowed: [], disallowed: [] };
      const encoder = await loadEncoder(params.encodingName, special);
      // Plain windows must end exactly where LangChain's do.
      const slack = separators[0] === TOKENS ? 0 : EDGE_SLACK;
      const measure: MeasureFactory = (source) => new TokenMeasure(source, encoder, slack);
      return new Recipe(ingredients, measure, (text) => encoder.count(text));
    }
    const lengthFunction = params.lengthFunction ?? countCodeUnits;
    if (lengthFunction === countCodeUnits)
      return new Recipe(ingredients, measureCodeUnits, countCodeUnits);
    const bound = lengthFunction.bind(params);
    return new Recipe(ingredients, measureWith(bound, "lengthFunction"), bound);
  }

  private constructor(
    private readonly ingredients: Ingredients,
    measure: MeasureFactory,
    readonly sizeOf: SizeOf,
  ) {
    const { params, chunkOverlap, separators, headers } = ingredients;
    this.options = {
      budget: { size: params.chunkSize, overlap: chunkOverlap, tailRate: params.tailRate ?? 0 },
      minChunkSize: params.minChunkSize ?? defaultMinChunkSize(params.chunkSize),
      measure,
      separators,
      keepSeparator: params.keepSeparator,
      allowFallback: params.allowFallback ?? undefined,
      trimsBlanks: params.stripWhitespace ?? separators?.[0] !== TOKENS,
      skipsBlankText: params.stripWhitespace !== false,
      splitAtHeadings: params.splitAtHeadings ?? 0,
      prependContext: params.prependContext ?? false,
      headers: params.countChunkHeader ? headers : ["", ""],
    };
  }

  get sampleLength(): number {
    return this.ingredients.traits.sampleLength ?? 0;
  }

  planFor(text: string, source?: string): Plan {
    const { traits, ownParser } = this.ingredients;
    const format = traits.formatOf?.(text, source);
    const plan = this.plans.get(format) ?? this.addPlan(format);
    if (ownParser === undefined) return plan;
    return { ...plan, job: { ...plan.job, parse: (whole) => ownParser(whole, source) } };
  }

  private addPlan(format: (Format & { name: string }) | undefined): Plan {
    const { params, traits, headers } = this.ingredients;
    const job = createJob(this.options, format);
    const style: DocumentStyle = {
      mode: params.chunkMetadata ?? "full",
      headers,
      alwaysFlagsSize: !job.allowsFallback,
      // Whatever the format of each text, one splitter writes the same keys.
      hasHeadings: job.hasHeadings || traits.reportsFormat === true,
      format: traits.reportsFormat ? format?.name : undefined,
    };
    this.plans.set(format, { job, style });
    return { job, style };
  }
}
