function entriesOf(value, path, joint) {
  if (typeof value !== "object") return [[path.join(joint), value]];
  return Object.entries(value).flatMap(([key, inner]) => entriesOf(inner, [...path, key], joint));
}

/** A Document as Pinecone hands it back, or with the joint "_" as Weaviate does. */
export function flattened({ pageContent, metadata }, joint = ".") {
  return { pageContent, metadata: Object.fromEntries(entriesOf(metadata, [], joint)) };
}
