// Has TypeDoc check that every public name has hover text, and that every type it names is exported.
import { Application, ReflectionKind } from "typedoc";

const ENTRIES = ["", "core/", "functions/", "retriever/"].map((folder) => `src/${folder}index.ts`);
const NAMED = "Variable Function Class Interface TypeAlias Constructor Property Accessor Method";

/** A function's hover text stands on each of its signatures. */
function examplesOf(reflection) {
  const comments = [reflection, ...(reflection.signatures ?? [])].map(({ comment }) => comment);
  return comments
    .flatMap((comment) => comment?.getTags("@example") ?? [])
    .map(({ content }) => content.map(({ text }) => text).join(""));
}

/** Gives the examples of the hover texts, as Markdown. Every class and function must have one. */
export async function checkHoverText() {
  const app = await Application.bootstrap({
    entryPoints: ENTRIES,
    tsconfig: "tsconfig.build.json",
    excludeExternals: true,
    excludeInternal: true,
    excludeProtected: false,
    readme: "none",
    disableSources: true,
    requiredToBeDocumented: NAMED.split(" "),
    validation: { notDocumented: true, notExported: true, invalidLink: true },
  });
  const project = await app.convert();
  app.validate(project);
  const { Class, Function, Variable } = ReflectionKind;
  const callables = project.getReflectionsByKind(Class | Function | Variable);
  for (const { name } of callables.filter((reflection) => examplesOf(reflection).length === 0))
    app.logger.error(`${name} has no @example.`);
  if (app.logger.hasErrors() || app.logger.hasWarnings()) throw new Error("Hover text is missing.");
  return callables.flatMap(examplesOf);
}
