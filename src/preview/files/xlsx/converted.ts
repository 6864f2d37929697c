import type { convertBinary } from "@borgar/xlsx-convert";

/** A file and its parts, as xlsx-convert gives them. */
export type FileBook = Awaited<ReturnType<typeof convertBinary>>;
export type FileSheet = FileBook["sheets"][number];
export type FileCell = FileSheet["cells"][string];
export type FileStyle = NonNullable<FileBook["styles"]>[number];
export type FileTable = NonNullable<FileBook["tables"]>[number];
