/** Writes the records of a fixture to a byte store, each with `changes` made to it. */
export function writeRecords(byteStore, records, changes = {}) {
  return byteStore.mset(
    Object.entries(records).map(([key, record]) => [
      key,
      Buffer.from(JSON.stringify({ ...record, ...changes })),
    ]),
  );
}
